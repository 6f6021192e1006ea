// The incident on the desk: its facts, which are the case's own until they are changed, and its clock.

import * as desk from "../desk.js";
import * as map from "../map.js";
import { isOver, lifted, placeOf } from "./phases.js";

/** @returns {any} What the server says of the open case. */
export const caseFacts = () => desk.facts;

/** @returns {import("./phases.js").Facts} */
export const facts = () => ({ closures: desk.closures(), restrictions: desk.scenario().restrictions ?? caseFacts().restrictions });

/** @returns {import("./words.js").LateTrain[]} */
export const lateTrains = () => desk.scenario().late_trains ?? caseFacts().lateTrains;

/** @returns {number | undefined} The time that it is, once the user has set it or issued a plan. */
export const now = () => desk.scenario().now ?? desk.scenario().issued?.time;

/**
 * @param {string} place
 * @returns {import("./phases.js").Closure | undefined} Its closure, unless that is over.
 */
export const closureAt = (place) => facts().closures.find((closure) => placeOf(closure) === place && !isOver(closure, now()));

/**
 * @param {string} place
 * @returns {string}
 */
export const nameOf = (place) => map.find(place)?.data("label") ?? place.slice(place.indexOf(":") + 1);

/** @param {import("./phases.js").Facts} changed */
export function change({ closures, restrictions }) {
  // A scenario that never had a restriction stays equal to one that has none.
  const isUntouched = !restrictions.length && !caseFacts().restrictions.length;
  desk.change({ closures, restrictions: isUntouched ? undefined : restrictions });
}

/** @param {import("./phases.js").Timed} fact */
export function lift(fact) {
  change(lifted(facts(), fact, now()));
}

/** @param {import("./words.js").LateTrain[]} trains */
export function setLateTrains(trains) {
  desk.change({ late_trains: trains.length || caseFacts().lateTrains.length ? trains : undefined });
}
