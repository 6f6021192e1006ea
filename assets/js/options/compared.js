// The saved scenarios that are set beside the proposals. They outlast a reload.

import * as desk from "../desk.js";
import { tell } from "../dialogs.js";
import { choose } from "../frame/choices.js";
import { ask } from "../frame/question.js";
import { call } from "../server.js";

const STORAGE_KEY = "turnout.compared";

/** @typedef {{name: string, scenario: object}} Compared */

/** @type {Record<string, Compared[]>} */
const byCase = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "{}");
const without = (/** @type {string} */ name) => (byCase[desk.request().case] ?? []).filter((other) => other.name !== name);

/** @param {Compared[]} scenarios */
function compare(scenarios) {
  byCase[desk.request().case] = scenarios;
  sessionStorage.setItem(STORAGE_KEY, JSON.stringify(byCase));
  choose("saved", scenarios);
}

/**
 * Asks which of the case's saved scenarios to add.
 * @returns {Promise<void>}
 */
export async function add() {
  // A case that is served from files is saved as a copy, under the name of its version.
  const isOwn = (/** @type {{case: string}} */ stored) => [desk.request().case, desk.request().version].includes(stored.case);
  /** @type {Compared[] | undefined} */
  const saved = (await call("GET", "/_scenarios"))?.saved.filter(isOwn);
  if (!saved) return;
  if (!saved.length) return void tell("Nothing is saved for this case", "Save a scenario with the Scenarios button, and it can be added here.");
  const fields = [{ name: "index", label: "Scenario", options: saved.map(({ name }, index) => [index, name]) }];
  const answer = await ask("Add a saved scenario", { words: "Its plan is priced on the costs in use now.", fields, action: "Add" });
  if (!answer) return;
  const { name, scenario } = saved[+answer.index];
  compare([...without(name), { name, scenario }]);
}

/**
 * @param {string} name
 * @returns {void}
 */
export const remove = (name) => compare(without(name));

desk.events.addEventListener("case", () => byCase[desk.request().case] && choose("saved", byCase[desk.request().case]));
