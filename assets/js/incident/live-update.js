// What an update of live delays does to a scenario, and how it is put in words.

import { same } from "../dash.js";
import { dayClock } from "../frame/clock.js";

/**
 * @typedef {{train: string, state?: string, live?: boolean}} LateTrain
 * @typedef {{time: number, day: string, lateTrains: LateTrain[], notes: string[]}} Update
 * @typedef {{late_trains?: LateTrain[] | null, now?: number | null, issued?: {time: number} | null}} Scenario
 */

/**
 * @param {{name: string}} file
 * @returns {boolean} Whether it is named as GTFS-Realtime files are.
 */
export const isLiveFile = (file) => /\.pb$/i.test(file.name);

/**
 * @param {Scenario} scenario
 * @param {LateTrain[]} ofCase The case's own late trains, which stand unless the scenario has some.
 * @param {Update} update
 * @returns {Scenario | null} The fields to change, or null if nothing would.
 */
export function changesFor(scenario, ofCase, update) {
  const before = scenario.late_trains ?? ofCase;
  const [own, live] = [before.filter((row) => !row.live), before.filter((row) => row.live)];
  const now = Math.max(update.time, scenario.issued?.time ?? 0);
  return now === scenario.now && same(live, update.lateTrains) ? null : { late_trains: [...own, ...update.lateTrains], now };
}

/**
 * @param {Scenario} scenario
 * @param {Update} update
 * @returns {boolean} False once the update has been undone, or the scenario reset.
 */
export function isInForce(scenario, update) {
  const rows = scenario.late_trains;
  if (!rows) return false;
  return !update.lateTrains.length || rows.some((row) => update.lateTrains.some((given) => same(row, given)));
}

/**
 * @param {Update} update
 * @returns {string} Such as "At 10:45 on 2019-08-07: 61 trains late, 2 cancelled."
 */
export function headline({ time, day, lateTrains }) {
  const count = (/** @type {boolean} */ isCancelled) =>
    new Set(lateTrains.filter((row) => (row.state === "cancelled") === isCancelled).map((row) => row.train)).size;
  const [late, cancelled] = [count(false), count(true)];
  const trains = late ? `${late.toLocaleString()} ${late === 1 ? "train" : "trains"} late` : "no train late";
  return `At ${dayClock(time)} on ${day}: ${trains}${cancelled ? `, ${cancelled.toLocaleString()} cancelled` : ""}.`;
}
