// The ways out of a case whose last save is damaged.

import * as desk from "../desk.js";
import { ask } from "../frame/question.js";
import { call } from "../server.js";

/** @typedef {{case: string, version: string}} Save */

/**
 * @param {Save} damaged
 * @param {string} restore The version to save anew.
 */
export async function goBack(damaged, restore) {
  show(await call("PUT", "/_cases", { ...damaged, restore }));
}

/** @param {Save} damaged */
export async function remove(damaged) {
  const words = "Its earlier saves and its scenarios are deleted with it.";
  if (await ask("Delete this case?", { words, action: "Delete" })) show(await call("DELETE", "/_cases", damaged));
}

/** @param {{id: string, cases: any} | null} answer */
function show(answer) {
  if (answer) desk.openCase(answer.id, answer.cases);
}
