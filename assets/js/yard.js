// The Yard tab: its disruptions, sliders and search settings, and the chosen departure.

import * as busy from "./busy.js";
import { element, send, setProps } from "./dash.js";
import * as desk from "./desk.js";
import { ask, tell } from "./dialogs.js";
import { offerChoice } from "./exports.js";
import { DAY_MIN, clock } from "./form.js";
import { entry } from "./incident.js";
import { patience } from "./searching.js";
import { drawSliders } from "./yard-sliders.js";

let shown = null;
let choice = {};

const yard = () => desk.scenario().yard;
const choose = (changes) => send("yard-choice", (choice = { ...choice, ...changes }));

offerChoice(() => ({ search: shown?.search, isPatient: shown?.isPatient }));

const { search, searched } = patience("yard", ({ revision, search }) => choose({ searched: { revision, search } }));
export { searched };

export const change = (fields) => desk.changeSection("yard", fields);

export function show(answer) {
  if (!desk.isLatest(answer)) return;
  shown = answer;
  drawSliders(answer.controls, change);
  listDisruptions();
  busy.answered(answer);
  requestAnimationFrame(() => {
    document.querySelector("#departure-list [aria-current=true]")?.scrollIntoView({ block: "nearest" });
    setTimeout(() => send("yard-drawn", answer));
  });
  if (answer.isFinal === false) search({ search: answer.search });
}

export const pick = (train) => choose({ train: train === choice.train ? null : train });

function clicked(chart, { points: [{ customdata }] }) {
  setProps(chart, { clickData: null });
  if (customdata?.confidence) change({ confidence: customdata.confidence });
  else if (customdata?.train) customdata.isArrival ? delay(customdata.train) : pick(customdata.train);
}

export const ganttClicked = (click) => clicked("gantt", click);
export const chartClicked = (click) => clicked("yard-chart", click);

function without(train) {
  const delays = Object.entries(yard().delays_min ?? {}).filter(([id]) => id !== train);
  return { delays_min: Object.fromEntries(delays), cancelled: (yard().cancelled ?? []).filter((id) => id !== train) };
}

export const restore = (train) => change(without(train));

export async function delay(train) {
  const options = shown?.controls?.arrivals ?? [];
  if (!options.length) return tell("There is no arrival", "Add some to yard arrivals in the Data tab.");
  const fields = [
    { name: "train", label: "Arrival", options, value: train ?? options[0][0] },
    { name: "what", label: "It is", options: [["late", "late"], ["cancelled", "cancelled"]] },
    { name: "minutes", label: "Minutes late", type: "number", min: 0, max: 1e5, value: 30, required: true },
  ];
  const answer = await ask("Delay or cancel an arrival", { fields, action: "Plan again" });
  if (!answer) return;
  const rest = without(answer.train);
  if (answer.what === "cancelled") rest.cancelled.push(answer.train);
  else if (+answer.minutes) rest.delays_min = { ...rest.delays_min, [answer.train]: +answer.minutes };
  change(rest);
}

export async function closeHump() {
  if (!shown?.controls) return tell("There is no yard", "Add its tables in the Data tab.");
  const { start } = shown.controls;
  const fields = [
    { name: "from", label: "From", type: "time", value: clock((Math.round(start) + 60) % DAY_MIN), required: true },
    { name: "minutes", label: "For how many minutes", type: "number", min: 1, max: 1e5, value: 45, required: true },
  ];
  const answer = await ask("Close the hump", { fields, action: "Plan again" });
  if (!answer) return;
  const [hours, minutes] = answer.from.split(":").map(Number);
  const from = 60 * hours + minutes;
  change({ hump_closed: [...(yard().hump_closed ?? []), [from, from + +answer.minutes]] });
}

export const reopenHump = (index) => change({ hump_closed: yard().hump_closed.toSpliced(index, 1) });

export async function tune() {
  if (!shown?.controls) return;
  const now = { seed: choice.settings?.seed ?? 0, ...shown.controls.colony, ...choice.settings?.colony };
  const number = { type: "number", min: 0, step: "any", required: true };
  const fields = Object.entries(now).map(([name, value]) => ({ ...number, name, label: name, value }));
  const words = "The seed sets the search and the simulation. The rest are the ants' parameters.";
  const answer = await ask("Search settings", { words, fields, action: "Plan again" });
  if (!answer) return;
  const { seed, ...colony } = Object.fromEntries(Object.entries(answer).map(([name, text]) => [name, +text]));
  choose({ settings: { seed, colony } });
}

function listDisruptions() {
  const { delays_min = {}, cancelled = [], hump_closed = [] } = yard();
  const arrival = (style, id, state) => entry(style, id, state, ["yard.delay", id], ["yard.restore", id], `Restore ${id}`);
  const entries = [
    ...Object.entries(delays_min).map(([id, minutes]) => arrival("limited", id, `${minutes} min late`)),
    ...cancelled.map((id) => arrival("closed", id, "cancelled")),
    ...hump_closed.map((times, index) => {
      const state = `closed ${times.map((time) => clock(time % DAY_MIN)).join(" to ")}`;
      return entry("closed", "The hump", state, ["yard.closeHump"], ["yard.reopenHump", index], "Reopen the hump");
    }),
  ];
  const none = element("li", { className: "none" }, "You have added none.");
  document.getElementById("disruptions").replaceChildren(...(entries.length ? entries : [none]));
}
