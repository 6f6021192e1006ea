// The list of what has happened, and of the user's own decisions.

import { element } from "../dash.js";
import * as desk from "../desk.js";
import * as edits from "../edits.js";
import { run } from "../frame/actions.js";
import { dayClock } from "../frame/clock.js";
import { triangleSlider } from "../frame/triangle.js";
import * as map from "../map.js";
import "./clock.js";
import { askAboutRestriction, askAboutTimes, askAboutTrain, estimateAgain } from "./facts.js";
import { ends, isOver, placeOf, withClosure } from "./phases.js";
import * as incident from "./state.js";
import { closureState, restrictionState, trainState } from "./words.js";

const MOST_TRAINS_LISTED = 4;
const HANDLES = ["At the earliest", "Most likely", "At the latest"];

/** @typedef {import("./phases.js").Closure} Closure */

/**
 * @param {{style: string, name: string, state: string, open: () => unknown, remove: () => unknown, removal: string}} line
 * @returns {HTMLElement}
 */
function entry({ style, name, state, open, remove, removal }) {
  const words = element("button", { className: "button link", onclick: open }, name, element("small", {}, state));
  const cross = element("button", { className: "button icon cross", onclick: remove, title: removal, ariaLabel: removal });
  return element("li", { className: style }, words, cross);
}

/**
 * @param {Closure} closure
 * @returns {HTMLElement}
 */
function closureEntry(closure) {
  const [place, now] = [placeOf(closure), incident.now()];
  const [name, over] = [incident.nameOf(place), isOver(closure, now)];
  const line = entry({
    style: `${closure.capacity ? "limited" : "closed"}${over ? " over" : ""}`,
    name,
    state: closureState(closure),
    open: () => run(["menus.found", place]),
    remove: () => incident.lift(closure),
    removal: `${over ? "Remove" : "Reopen"} ${name}`,
  });
  if (incident.caseFacts().busyHour === null) return line;
  const link = (/** @type {string} */ words, /** @type {() => unknown} */ onclick) =>
    element("button", { className: "button link anchor", onclick, ariaLabel: `${words}: ${name}` }, words);
  const hasEnd = !Number.isNaN(ends(closure)[1]);
  const links = [link(hasEnd ? "Change times" : "Set times", () => askAboutTimes(place, closure))];
  if (closure.cause && now !== undefined && !over) links.push(link("Estimate again", () => estimateAgain(closure)));
  line.append(hasEnd && !over ? reopening(closure, name) : "", element("div", { className: "links" }, ...links));
  return line;
}

/**
 * @param {Closure} closure
 * @param {string} name
 * @returns {HTMLElement} The slider for when it ends.
 */
function reopening(closure, name) {
  const [start, figures] = [Math.max(closure.start ?? 0, incident.now() ?? 0), element("small", {})];
  const values = ends(closure).map((end) => Math.round(Math.max(start, end)));
  const max = start + 60 * 2 ** Math.ceil(Math.log2(Math.max(1, ((values[2] - start) * 1.2) / 60)));
  const set = (/** @type {number[]} */ moved) => {
    const [until_earliest, until, until_latest] = moved.map((end) => Math.max(start, end));
    incident.change(withClosure(incident.facts(), closure, { ...closure, until_earliest, until, until_latest }));
  };
  const tell = (/** @type {number[]} */ moved) => {
    slider.handles.forEach((handle, index) => (handle.ariaValueText = dayClock(moved[index])));
    figures.textContent = `Reopens ${moved.map(dayClock).join(" / ")}`;
  };
  const slider = triangleSlider(HANDLES.map((label) => `${name} reopens: ${label}`), set, tell);
  slider.show(values, [Math.floor(start), max, 1]);
  tell(values);
  return element("div", { className: "fuzzy reopening" }, figures, ...slider.parts);
}

/**
 * @param {import("./phases.js").Restriction} restriction
 * @returns {HTMLElement}
 */
function restrictionEntry(restriction) {
  const place = placeOf(restriction);
  const [name, state] = [incident.nameOf(place), restrictionState(restriction)];
  return entry({
    style: `restricted${isOver(restriction, incident.now()) ? " over" : ""}`,
    name,
    state,
    open: () => askAboutRestriction(place, restriction.speed_kmh ? "speed_kmh" : "tracks", restriction),
    remove: () => incident.lift(restriction),
    removal: `Lift: ${name}, ${state}`,
  });
}

/** @returns {HTMLElement[]} The user's own reports one by one, and many from a feed as one. */
function lateEntries() {
  const all = incident.lateTrains();
  const live = all.filter((late) => late.live);
  const isFolded = live.length > MOST_TRAINS_LISTED;
  const keeping = (/** @type {(late: import("./words.js").LateTrain) => boolean} */ stays) => () => incident.setLateTrains(all.filter(stays));
  const entries = all
    .filter((late) => !(isFolded && late.live))
    .map((late) => {
      const state = trainState(late, late.station ? incident.nameOf(`station:${late.station}`) : "its origin");
      const [open, remove] = [() => askAboutTrain(late.train, late), keeping((other) => other !== late)];
      return entry({ style: "restricted", name: late.train, state, open, remove, removal: `Take back: ${late.train}` });
    });
  const name = `${new Set(live.map((late) => late.train)).size} trains`;
  const folded = { name, state: "late or cancelled, from the live feed", remove: keeping((late) => !late.live), removal: "Take back the live delays" };
  return isFolded ? [...entries, entry({ ...folded, style: "restricted", open: () => desk.visit("repath") })] : entries;
}

/** @returns {HTMLElement[]} */
function pinEntries() {
  /** @type {{train: string, segments: string[], action?: string}[]} */
  const pins = desk.scenario().pins;
  const byTrain = [...Map.groupBy(pins, (pin) => pin.train)];
  if (byTrain.length > MOST_TRAINS_LISTED) {
    const [open, remove] = [() => desk.visit("repath"), () => desk.change({ pins: [] })];
    return [entry({ style: "pinned", name: `${byTrain.length} trains`, state: "decided by you", open, remove, removal: "Unpin all trains" })];
  }
  return byTrain.map(([train, own]) => {
    const routed = own.some((pin) => pin.segments.length) ? "pinned" : "cancelled";
    const state = `${{ hold: "held", turn: "turned short" }[own[0].action ?? ""] ?? routed} by you`;
    const [open, remove] = [() => run(["repath/selection.pick", { train }]), () => edits.pin(train, [])];
    return entry({ style: "pinned", name: train, state, open, remove, removal: `Unpin ${train}` });
  });
}

function show() {
  const list = document.getElementById("incident");
  if (!desk.facts || !list) return;
  const { closures, restrictions } = incident.facts();
  const entries = [...closures.map(closureEntry), ...restrictions.map(restrictionEntry), ...lateEntries(), ...pinEntries()];
  const focused = list.contains(document.activeElement) && document.activeElement?.ariaLabel;
  list.replaceChildren(...(entries.length ? entries : [element("li", { className: "none" }, "Nothing is closed.")]));
  [...list.querySelectorAll("input")].find((handle) => handle.ariaLabel === focused)?.focus();
  document.body.classList.toggle("has-timetable", incident.caseFacts().busyHour !== null);
}

desk.events.addEventListener("change", show);
map.events.addEventListener("ready", show);
