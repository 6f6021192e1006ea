// Stepping through the rounds of the damping method.

import { choose, current } from "../frame/choices.js";

let count = 0;

/** @param {[number | null, number]} rounds Those done so far, and how many there are. */
export function show([done, all]) {
  count = all;
  document.getElementById("round-count")?.replaceChildren(all ? `Round ${done ?? all} of ${all}` : "");
}

/** @param {number} change */
export function stepBy(change) {
  const done = Number(current(["step"]).step ?? count);
  choose("step", Math.min(Math.max(done + change, 0), count));
}
