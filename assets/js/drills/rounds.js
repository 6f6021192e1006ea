// A drill in rounds: the news so far, the buses to call, and issuing orders.

import { element } from "../dash.js";
import * as desk from "../desk.js";
import { ask } from "../dialogs.js";
import { call } from "../server.js";

/**
 * @typedef {object} Rounds
 * @property {string} now The time on the incident's clock.
 * @property {number} number How many rounds have been issued.
 * @property {boolean} isLast
 * @property {{at: string, words: string}[]} news
 * @property {{least: number, most: number, called: number, terms: string, use: string} | null} buses
 */

/**
 * The news so far, the latest first.
 * @param {Rounds} rounds
 * @returns {HTMLElement}
 */
export function news(rounds) {
  const told = rounds.news.map(({ at, words }) => element("p", { className: "drill-news" }, element("b", {}, `${at} `), words));
  return element("section", { role: "status" }, element("h2", {}, `It is ${rounds.now}`), ...told.reverse());
}

/**
 * The choice of how many buses to call, if the drill has any.
 * @param {Rounds} rounds
 * @param {boolean} isPlaying
 * @returns {HTMLElement | string}
 */
export function buses({ buses: fleet }, isPlaying) {
  if (!fleet) return "";
  const counts = Array.from({ length: fleet.most - fleet.least + 1 }, (_, index) => fleet.least + index);
  const options = counts.map((count) => element("option", { value: `${count}`, selected: count === fleet.called }, `${count}`));
  const list = element("select", { ariaLabel: "Buses to call", disabled: !isPlaying }, ...options);
  list.onchange = () => desk.changeDrill({}, { ...desk.drill().decisions, buses: Number(list.value) });
  const label = element("label", {}, element("b", {}, "Buses to call "), list, ` of ${fleet.most}`);
  return element("section", { className: "drill-buses" }, label, element("small", {}, fleet.terms), element("small", { id: "drill-bus-use" }, fleet.use));
}

/**
 * The server keeps what was issued, so undo starts afresh with the next round.
 * @param {Rounds} rounds
 * @param {boolean} isUnfinished
 */
export async function issue(rounds, isUnfinished) {
  const held = isUnfinished ? "Trains with no sound decision will be held.\n" : "";
  const words = `${held}The clock moves on, and what has happened by then cannot be undone.`;
  if (!(await ask("Issue these orders?", { words, action: "Issue" }))) return;
  const asked = desk.drill();
  if (await call("POST", "/_attempts/issue", { ...asked, round: rounds.number })) desk.startDrill(asked.attempt);
}
