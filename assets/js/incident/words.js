// The state of a place or a train, as the list of the incident shows it.

import { dayClock } from "../frame/clock.js";
import { ends } from "./phases.js";

/** @typedef {{train: string, station?: string, delay_min?: number, state?: string, day?: number, live?: boolean}} LateTrain */

/**
 * @param {import("./phases.js").Closure} closure
 * @returns {string}
 */
export function closureState(closure) {
  const { capacity, station, cause } = closure;
  const state = capacity ? `cut to ${capacity} train${capacity === 1 ? "" : "s"}` : "closed";
  return `${station ? "Station " : ""}${state}${times(closure)}${cause ? `: ${cause}` : ""}`;
}

/**
 * @param {import("./phases.js").Restriction} restriction
 * @returns {string}
 */
export function restrictionState(restriction) {
  const { tracks, speed_kmh, station } = restriction;
  const states = [tracks && (station ? `station cut to ${tracks} track${tracks === 1 ? "" : "s"}` : "one track"), speed_kmh && `${speed_kmh} km/h`];
  return states.filter(Boolean).join(" at ") + times(restriction);
}

/**
 * @param {LateTrain} late
 * @param {string} station Its name.
 * @returns {string}
 */
export function trainState({ state = "late", delay_min = 0 }, station) {
  const minutes = `${Math.round(delay_min)} min`;
  return { late: `${minutes} late at ${station}`, failed: `failed beyond ${station}, ${minutes}`, trapped: `trapped beyond ${station}` }[state] ?? state;
}

/**
 * @param {import("./phases.js").Closure} fact
 * @returns {string}
 */
function times(fact) {
  const until = ends(fact)[1];
  return (fact.start === undefined ? "" : ` from ${dayClock(fact.start)}`) + (Number.isNaN(until) ? "" : ` until ${dayClock(until)}`);
}
