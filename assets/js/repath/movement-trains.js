// Where each train is at a time. Times are seconds; the server's side is workspaces/repath/movement.py.

import { dayClock } from "../frame/clock.js";

const STATES = { planned: "On time", late: "Late", diverted: "Diverted", turned: "Turned short", failed: "Failed or trapped" };

/**
 * @typedef {"planned" | "late" | "diverted" | "turned" | "failed"} State
 * @typedef {[leg: number, share: number, since: number, until: number]} Stand
 * @typedef {{name: string, route: number, steps: number[], states?: [number, State][], stands?: Stand[]}} Sent
 * @typedef {{name: string, stations: string[], times: number[], states: [number, State][], stands: Stand[]}} Train
 */

/**
 * @typedef {object} Position
 * @property {Train} train
 * @property {State} state
 * @property {string} from
 * @property {string} to
 * @property {number} share How far it is on the way between the two.
 * @property {{since: number, until: number} | null} wait Null while it moves.
 */

/**
 * @param {{stations: string[], routes: number[][], trains: Sent[]}} sent
 * @returns {Train[]} Each with an arrival and a departure for every station.
 */
export function unpack({ stations, routes, trains }) {
  const named = routes.map((route) => route.map((number) => stations[number]));
  return trains.map(({ name, route, steps, states = [], stands = [] }) => {
    let time = 0;
    return { name, stations: named[route], times: steps.map((step) => (time += step)), states, stands };
  });
}

/**
 * @param {Train[]} trains
 * @param {number} time
 * @returns {Position[]} Of those that run then.
 */
export const positionsAt = (trains, time) =>
  trains.filter(({ times }) => times[0] <= time && time <= times[times.length - 1]).map((train) => positionOf(train, time));

/**
 * @param {Train} train
 * @param {number} time
 * @returns {Position}
 */
function positionOf(train, time) {
  const { stations, times } = train;
  // At the very second of its departure a train is still in the station: no order is carried out yet.
  const next = Math.max(1, times.findIndex((own) => own >= time));
  const step = next % 2 === 0 && times[next] === time ? next : next - 1;
  const leg = Math.min(step >> 1, stations.length - 2);
  const [since, until] = [times[step], times[step + 1]];
  const state = train.states.findLast(([start]) => start <= time)?.[1] ?? "planned";
  const on = { train, state, from: stations[leg], to: stations[leg + 1] };
  if (step % 2 === 0) return { ...on, share: (step >> 1) - leg, wait: { since, until } };

  const [, share, stops, starts] = train.stands.find(([own]) => own === leg) ?? [leg, 0, since, since];
  if (time < stops) return { ...on, share: (share * (time - since)) / (stops - since), wait: null };
  if (time < starts) return { ...on, share, wait: { since: stops, until: starts } };
  return { ...on, share: share + ((1 - share) * (time - starts)) / (until - starts || 1), wait: null };
}

/**
 * @param {Position} position
 * @param {(station: string) => string} nameOf
 * @returns {string[]} What a train's tooltip says.
 */
export function wordsOn({ train, state, from, to, share, wait }, nameOf) {
  const heading = `${STATES[state]} · to ${nameOf(train.stations[train.stations.length - 1])}`;
  const place = wait && share % 1 === 0 ? `at ${nameOf(share ? to : from)}` : `between ${nameOf(from)} and ${nameOf(to)}`;
  return [heading, wait ? `Stands ${place} until ${dayClock(wait.until / 60)}` : `Runs ${place}`];
}
