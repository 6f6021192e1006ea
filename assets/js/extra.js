// The Extra train tab: the train asked for, the chosen path, accepted trains and the accuracy terms.

import * as busy from "./busy.js";
import { afterPaint, element, same, send } from "./dash.js";
import * as desk from "./desk.js";
import { ask, askName, chooseFile, tell } from "./dialogs.js";
import { offerChoice } from "./exports.js";
import { dayClock, define, drawForm } from "./form.js";
import { entry } from "./incident.js";
import * as map from "./map.js";
import { call } from "./server.js";

const SETTINGS = ["others", "terms", "relative", "ranking", "logic", "headway_min", "step_min"];

let shown = null;
let fit = null;
let names = new Map();

const insertion = () => desk.scenario().insertion;
const accepted = () => insertion().accepted ?? [];
const change = (fields) => desk.changeSection("insertion", fields);

offerChoice(() => ({ path: shown?.path }));

/** Offers each station by its name, with its id where two share one. */
function listStations() {
  const byName = Map.groupBy(map.stations(), ([, name]) => name);
  names = new Map(map.stations().map(([id, name]) => [byName.get(name).length > 1 ? `${name} (${id})` : name, id]));
  const options = [...names.keys()].sort().map((value) => element("option", { value }));
  document.getElementById("station-names").replaceChildren(...options);
}

/** The station that a name, an id or an unmistakable beginning stands for. */
function stationCalled(text) {
  const [wanted, all] = [text.toLowerCase(), [...names]];
  const begun = all.filter(([name]) => name.toLowerCase().startsWith(wanted));
  const exact = all.find(([name, id]) => name.toLowerCase() === wanted || id === text);
  return (exact ?? (begun.length === 1 ? begun[0] : []))[1];
}

define("station", (field, set, { box, labelled, showIn }) => {
  const input = box(field, set, stationCalled, "No single station has that name. Choose one from the list.");
  input.setAttribute("list", "station-names");
  input.onfocus = () => input.select();
  return { row: labelled(field, input), show: showIn(input) };
});

export function set(name, value) {
  if (SETTINGS.includes(name)) return change({ [name]: value === false ? null : value });
  const train = { ...(insertion().train ?? shown.train) };
  if (name.startsWith("via")) {
    const vias = train.vias ?? [];
    train.vias = vias.toSpliced(Number(name.split("-")[1] ?? vias.length), 1, ...(value ? [value] : []));
  } else if (value !== null || name === "latest") {
    train[name] = value;
  } else {
    return drawForm("extra-form", shown.form, set);
  }
  change({ train });
}

export function show(answer) {
  if (!desk.isLatest(answer)) return;
  shown = answer;
  drawForm("extra-form", answer.form, set);
  listAccepted();
  map.hint("Click a station to start or end there. Click a segment to close it.");
  busy.answered(answer);
  const { form, offer, ...rest } = answer;
  afterPaint(() => send("extra-drawn", { ...rest, fit: same(fit?.terms, insertion().terms) ? fit : null }));
}

export const light = (places) => desk.isLatest(places) && map.point(places);
export const pick = (path) => send("extra-choice", { revision: shown.revision, path });

export async function accept() {
  const { offer } = shown;
  const id = desk.isLatest(shown) && (await askName("Accept this path", offer.id, "Later trains must fit around it.", "Accept"));
  if (id) change({ accepted: [...accepted(), { ...offer, id }] });
}

export const withdraw = (id) => change({ accepted: accepted().filter((train) => train.id !== id) });

function listAccepted() {
  const line = ({ id, times, segments }) => {
    const isUnfit = shown.unfit?.includes(id);
    const state = `${dayClock(times[0][1])} to ${dayClock(times.at(-1)[0])}, ${isUnfit ? "no longer fits" : "accepted"}`;
    const lit = { chosen: segments.map((name) => `segment:${name}`), former: [] };
    return entry(isUnfit ? "closed" : "pinned", id, state, ["map.point", lit], ["extra.withdraw", id], `Remove ${id}`);
  };
  document.getElementById("accepted").replaceChildren(...accepted().map(line));
}

export async function editTerms() {
  const fields = Object.entries(shown.terms).map(([name, values]) => ({ name, label: name, value: values.join(" / ") }));
  const answer = await ask("Mean delays", { words: "In minutes: low / mode / high.", fields, action: "Set" });
  if (!answer) return;
  const terms = {};
  for (const [term, text] of Object.entries(answer)) {
    const [low, mode, high, more] = text.split("/").map((part) => Number(part.trim().replace(",", ".") || NaN));
    if (!(0 <= low && low <= mode && mode <= high && high <= 600) || more !== undefined) {
      return tell(`“${text}” cannot be used`, `For “${term}”, give three rising numbers from 0 to 600, such as 2 / 4 / 7.`);
    }
    terms[term] = { low, mode, high };
  }
  change({ terms });
}

export async function fitTerms() {
  const file = await chooseFile();
  const fitted = file && (await call("PUT", `/_delays?name=${encodeURIComponent(file.name)}`, file));
  if (!fitted) return;
  fit = fitted;
  change({ terms: fit.terms, relative: null });
  show(shown);
}

map.events.addEventListener("ready", listStations);
listStations();
