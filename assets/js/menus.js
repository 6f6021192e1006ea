// The two small dialogs: one for a segment or station, and one for a cost's exact values.

import { element } from "./dash.js";
import * as desk from "./desk.js";
import * as dialogs from "./dialogs.js";
import * as edits from "./edits.js";
import { choose, chooseAll } from "./frame/choices.js";
import { askAboutRestriction, askAboutTimes } from "./incident/facts.js";
import * as map from "./map.js";
import { carryView } from "./network.js";
import * as selection from "./repath/selection.js";
import { accepted, attempt } from "./server.js";

const MARGIN_PX = 12;
const TRACKS_OFFERED = { station: 8, segment: 6 };
const YES_OR_NO = [[true, "Yes"], [false, "No"]];

/** Shows a dialog beside a point, and resolves with the value of the button that closed it. */
function ask(dialog, { x, y }) {
  dialog.returnValue = "";
  dialog.onmousedown = ({ clientX, clientY }) => {
    const box = dialog.getBoundingClientRect();
    if (clientX < box.left || clientX > box.right || clientY < box.top || clientY > box.bottom) {
      dialog.close();
    }
  };
  dialog.oncontextmenu = (event) => event.preventDefault();
  dialog.showModal();
  dialog.style.left = `${Math.min(x + MARGIN_PX, innerWidth - dialog.offsetWidth - MARGIN_PX)}px`;
  dialog.style.top = `${Math.min(y + MARGIN_PX, innerHeight - dialog.offsetHeight - MARGIN_PX)}px`;
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue)));
}

/** The data of a place that its menu can correct, each with its present value and its choices. */
function correctable(place) {
  const [[kind], data] = [edits.split(place), map.find(place).data()];
  const fewest = Math.max(1, (data.tracks ?? 0) - TRACKS_OFFERED[kind] + 3);
  const counts = Array.from({ length: TRACKS_OFFERED[kind] }, (_, i) => [fewest + i, `${fewest + i}`]);
  const tracks = { column: "tracks", name: "Tracks", present: data.tracks ?? null, choices: counts };
  if (kind === "segment") return [tracks];
  const isDepot = Boolean(data.depot);
  return [
    { ...tracks, choices: [...counts, [null, "Any", "Its tracks are not counted"]] },
    {
      column: "can_turn",
      name: "Trains can turn",
      present: isDepot || Boolean(data.can_turn),
      choices: YES_OR_NO,
      fixedBecause: isDepot && "Trains can always turn at a depot",
    },
    { column: "depot", name: "Depot", present: isDepot, choices: YES_OR_NO },
  ];
}

/** The part of a place's menu in which one click corrects its data. */
function corrections(place) {
  const { estimated = [] } = map.find(place).data();
  const fields = correctable(place);
  const isAllEstimated = estimated.length === fields.length;
  const rows = fields.flatMap(({ column, name, present, choices, fixedBecause }) => {
    const buttons = choices.map(([value, words, meaning = ""]) => {
      const onclick = () => {
        if (value !== present) correct(place, column, value, present);
      };
      const state = { ariaPressed: `${value === present}`, disabled: Boolean(fixedBecause) };
      return element("button", { ...state, title: fixedBecause || meaning, onclick }, words);
    });
    const remark = estimated.includes(column) && !isAllEstimated ? [element("small", {}, "estimated")] : [];
    return [element("span", { className: "name" }, name, ...remark), element("div", { role: "group", ariaLabel: name }, ...buttons)];
  });
  const heading = element("h2", {}, "Correct the data");
  if (isAllEstimated) heading.append(element("small", {}, "estimated, unless corrected"));
  const help = element("small", {}, "A click saves the case and plans again.");
  return element("form", { method: "dialog", className: "corrections" }, heading, ...rows, help);
}

/** Saves a new version of the case and opens it, with the scenario and the view as they are. */
async function correct(place, column, value, former, asCopy = false) {
  if (desk.tableEdits().length) {
    return dialogs.tell("That was not done", "The Data tab has unsaved edits of this case. Save or reset them first.");
  }
  const [[kind, id], { facts }, shown] = [edits.split(place), desk, map.find(place)];
  const [label, cy] = [shown.data("label"), shown.cy()];
  const correction = { kind, id, column, value };
  const answer = await attempt("PATCH", "/_cases", { case: facts.case, version: facts.version, correction, asCopy });
  if (answer.isConflict) {
    const wantsCopy = await dialogs.ask("Save yours as a copy?", { words: answer.refusal, action: "Save" });
    return wantsCopy && correct(place, column, value, former, true);
  }
  if (!(await accepted(answer)) || desk.facts !== facts) return;
  carryView(cy);
  desk.editsSaved(answer.id, answer.cases);
  const where = answer.id === facts.case ? "Saved as a new version of the case." : `Saved in a copy, “${answer.name}”.`;
  const announce = () => {
    if (desk.facts?.case !== answer.id) return;
    showNotice(inWords(label, column, value), where, () => correct(place, column, former, value));
  };
  map.events.addEventListener("ready", announce, { once: true });
}

function inWords(label, column, value) {
  if (column === "can_turn") return `Trains ${value ? "can" : "cannot"} turn at ${label}.`;
  if (column === "depot") return `${label} is ${value ? "a" : "not a"} depot.`;
  if (value === null) return `The tracks of ${label} are not counted.`;
  return `${label} has ${value} ${value === 1 ? "track" : "tracks"}.`;
}

/** Says under the map what was saved, until the next change. */
function showNotice(what, where, takeBack) {
  const undo = element("button", { className: "button" }, "Take back");
  const words = element("p", {}, what, element("small", {}, where));
  const remove = () => notice.remove();
  const dismiss = element("button", { className: "button icon cross", ariaLabel: "Dismiss", onclick: remove });
  const notice = element("div", { className: "corrected", role: "status" }, words, undo, dismiss);
  undo.onclick = () => {
    remove();
    if (desk.facts) takeBack();
  };
  document.querySelector(".map-panel").append(notice);
  desk.events.addEventListener("change", remove, { once: true });
}

async function editPlace(place) {
  const dialog = document.getElementById("place-menu");
  const { label, facts, capacity } = map.find(place).data();
  const [closure, limit] = [edits.closureAt(place), dialog.querySelector("input")];
  dialog.querySelector("h3").textContent = label;
  dialog.querySelector(".facts").textContent = facts;
  dialog.querySelector("[value=close]").hidden = closure?.capacity === 0;
  dialog.querySelector("[value=reopen]").hidden = !closure;
  dialog.querySelector("[value=times]").hidden = desk.facts.busyHour === null;
  Object.assign(limit, { value: closure?.capacity || "", max: capacity ?? 1e9 });

  const [kind, id] = edits.split(place);
  dialog.querySelector(".kinds").hidden = desk.facts.busyHour === null;
  for (const choice of dialog.querySelectorAll(".kinds button")) choice.hidden = (choice.value === "fewerTracks") !== (kind === "station");
  dialog.querySelector(".ends").hidden = kind !== "station" || desk.workspace() !== "extra";
  const hasTracks = kind === "station" && desk.workspace() === "repath" && document.body.matches(".timed");
  dialog.querySelector("[value=tracks]").hidden = !hasTracks;
  if (hasTracks) choose("station", id);
  dialog.querySelector(".corrections")?.remove();
  dialog.append(corrections(place));
  const route = (name) => async () => (await import("./extra/train.js")).set(name, id);
  const actions = {
    origin: route("origin"),
    via: route("via"),
    destination: route("destination"),
    close: () => edits.close(place),
    reopen: () => edits.reopen(place),
    times: () => askAboutTimes(place),
    oneTrack: () => askAboutRestriction(place, "tracks"),
    fewerTracks: () => askAboutRestriction(place, "tracks"),
    slow: () => askAboutRestriction(place, "speed_kmh"),
    limit: () => edits.close(place, limit.valueAsNumber),
    tracks: () => chooseAll({ station: id, view: "tracks" }),
    trains: () => {
      if (desk.workspace() !== "repath") desk.visit("repath");
      selection.pick({ [kind]: id });
    },
  };
  actions[await ask(dialog, map.onScreen(place))]?.();
}

/** Brings a place from the search or a list into view, and opens its menu. */
export function found(place) {
  if (!map.find(place)) return;
  map.reveal([place]);
  if (desk.isEditing()) map.events.dispatchEvent(new CustomEvent("tap", { detail: { place } }));
  else editPlace(place);
}

export async function editCost(index) {
  const [dialog, rule] = [document.getElementById("cost-menu"), desk.facts.costs[index]];
  const form = dialog.querySelector("form");
  const fields = [form.low, form.mode, form.high];
  const { values, factor } = edits.costOf(rule);
  const entered = () => fields.map((field) => field.valueAsNumber);
  dialog.querySelector("h3").textContent = rule.label;
  fields.forEach((field, i) => (field.value = values[i]));
  form.expand.value = factor ?? "";
  form.oninput = () => {
    const [low, mode, high] = entered();
    const fault = low > mode || mode > high ? "The most likely value must lie between the lowest and the highest." : "";
    form.mode.setCustomValidity(fault);
  };
  form.oninput();

  const { right, top } = document.activeElement.getBoundingClientRect();
  const answer = await ask(dialog, { x: right, y: top });
  const ownFactor = form.expand.value ? form.expand.valueAsNumber : null;
  if (answer === "set") edits.setCost(rule, entered(), ownFactor);
  if (answer === "restore") edits.setCost(rule, rule.values, null);
}

map.events.addEventListener("menu", ({ detail }) => editPlace(detail));
