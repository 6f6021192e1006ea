// The list of closures and pins.

import { element } from "./dash.js";
import * as desk from "./desk.js";
import * as edits from "./edits.js";
import * as map from "./map.js";
import * as times from "./times.js";

const MOST_PINS_LISTED = 4;

/** A line with a name and a state. `open` and `remove` are the actions of its two buttons. */
function entry(style, name, state, open, remove, removal) {
  const button = (className, act, ...children) => {
    const made = element("button", { className }, ...children);
    made.dataset.act = JSON.stringify(act);
    return made;
  };
  const cross = Object.assign(button("icon cross", remove), { title: removal, ariaLabel: removal });
  const words = button("link", open, name, element("small", {}, state));
  return element("li", { className: style }, words, cross);
}

function closureEntry(closure) {
  const place = edits.placeOf(closure);
  const name = map.find(place)?.data("label") ?? edits.split(place)[1];
  const left = closure.capacity;
  const what = closure.station ? "Station " : "";
  const state = left ? `${what}cut to ${left} train${left === 1 ? "" : "s"}` : `${what}closed`;
  const acts = [["menus.found", place], ["edits.reopen", place]];
  const line = entry(left ? "limited" : "closed", name, state + times.words(closure), ...acts, `Reopen ${name}`);
  const setTimes = { className: "link anchor set-times", onclick: () => times.edit(place), ariaLabel: `Set times: ${name}` };
  if (desk.facts.busyHour !== null && edits.closureAt(place) === closure) {
    line.append(times.hasEnd(closure) ? times.slider(closure, name) : element("button", setTimes, "Set times"));
  }
  return line;
}

function pinEntry([train, pins]) {
  const routed = pins.some((pin) => pin.segments.length) ? "pinned" : "cancelled";
  const state = `${{ hold: "held", turn: "turned short" }[pins[0].action] ?? routed} by you`;
  const acts = [["repath/selection.pick", { train }], ["edits.pin", train, []]];
  return entry("pinned", train, state, ...acts, `Unpin ${train}`);
}

function show() {
  if (!desk.facts) return;
  const pins = [...Map.groupBy(desk.scenario().pins, (pin) => pin.train)];
  const all = entry("pinned", `${pins.length} trains`, "decided by you", ["desk.visit", "repath"], ["desk.change", { pins: [] }], "Unpin all trains");
  const entries = [...desk.closures().map(closureEntry), ...(pins.length > MOST_PINS_LISTED ? [all] : pins.map(pinEntry))];
  const none = element("li", { className: "none" }, "Nothing is closed.");
  const list = document.getElementById("incident");
  const focused = list.contains(document.activeElement) && document.activeElement.ariaLabel;
  list.replaceChildren(...(entries.length ? entries : [none]));
  [...list.querySelectorAll("input")].find((handle) => handle.ariaLabel === focused)?.focus();
}

desk.events.addEventListener("change", show);
map.events.addEventListener("ready", show);
