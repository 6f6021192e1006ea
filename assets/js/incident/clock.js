// The incident's clock.

import { element } from "../dash.js";
import * as desk from "../desk.js";
import { tell } from "../dialogs.js";
import { TIME_FIELD, clock, dayClock, spanOf } from "../frame/clock.js";
import { ask } from "../frame/question.js";
import { ends, placeOf } from "./phases.js";
import * as incident from "./state.js";

const STEPS_MIN = [5, 15];

/** @type {number | undefined} */
let start;

const input = element("input", { ...TIME_FIELD, id: "now", ariaLabel: "Now" });
const steps = STEPS_MIN.map((by) => element("button", { className: "button small", ariaLabel: `${by} minutes on`, onclick: () => moveTo(Math.floor(shown() ?? 0) + by) }, `+${by}`));
const shown = () => incident.now() ?? start;

/** @param {[number | null]} plan The time from which the plan on screen is made, if it has one. */
export function follow([time]) {
  start = time ?? undefined;
  show();
}

/**
 * @param {number | undefined} now
 * @returns {Promise<void>}
 */
async function moveTo(now) {
  const [before, { issued }] = [shown() ?? -Infinity, desk.scenario()];
  if (issued && !(Number(now) >= issued.time)) {
    await tell("The clock cannot go back", `The plan was issued at ${dayClock(issued.time)}. Give that time or a later one, or undo the issue.`);
    return show();
  }
  for (const closure of incident.facts().closures) {
    const [name, until] = [incident.nameOf(placeOf(closure)), ends(closure)[1]];
    const words = "If not, cancel and give it a later end first: what has happened cannot be changed afterwards.";
    if (before <= until && until < Number(now) && !(await ask(`Did ${name} reopen at ${dayClock(until)}?`, { words, action: "Yes" }))) return show();
  }
  desk.change({ now });
}

function show() {
  const place = document.getElementById("clock");
  if (!desk.facts || !place) return;
  if (!place.contains(input)) place.append(element("label", {}, "Now", input), ...steps);
  const time = shown();
  input.value = time === undefined ? "" : clock(time);
  place.hidden = time === undefined && !document.body.matches(".timed");
}

input.onchange = () => input.reportValidity() && moveTo(spanOf(clock(shown() ?? 0), input.value).until);
desk.events.addEventListener("case", () => (start = undefined));
desk.events.addEventListener("change", show);
