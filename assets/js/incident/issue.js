// Issuing the plan and ticking its orders off. Both are saved, so that a colleague can take over.

import { same } from "../dash.js";
import * as desk from "../desk.js";
import { tell } from "../dialogs.js";
import { dayClock } from "../frame/clock.js";
import { ask } from "../frame/question.js";
import { attempt, call } from "../server.js";

let saving = Promise.resolve();

/** @param {string[]} keys Those of the orders on screen, which are the ones to go out. */
export async function issue(keys) {
  const request = desk.request();
  const issued = await call("POST", "/_incident/issue", { ...request, keys });
  if (!issued || !desk.isLatest(request)) return;
  desk.change(issued.fields);
  save(issued.name);
}

/** Goes back to the case as it opens, but asks first if that would drop orders that have gone out. */
export async function reset() {
  const issued = !desk.isEditing() && !desk.isDrilling() && desk.scenario().issued;
  const words = issued && `Orders went out at ${dayClock(issued.time)}. Reset clears them and their log from this tab, and later plans will not keep to them. Undo brings them back.`;
  if (!issued || (await ask("Drop the issued plan?", { words, action: "Drop it and reset" }))) desk.reset();
}

/**
 * @param {string} key
 * @param {boolean} isPassedOn
 */
export function tick(key, isPassedOn) {
  const others = (desk.scenario().log.ticked ?? []).filter((/** @type {string} */ other) => other !== key);
  desk.changeSection("log", { ticked: isPassedOn ? [...others, key] : others });
  if (record()) save();
}

/** @returns {{id: string, name: string, revision: number} | undefined} The saved scenario whose log this one goes on with. */
function record() {
  const [origin, entries] = [desk.origin(), desk.scenario().log.entries ?? []];
  const saved = origin?.scenario.log?.entries ?? [];
  return saved.length && same(saved, entries.slice(0, saved.length)) ? origin : undefined;
}

/**
 * One save follows another, since each names the revision that it replaces.
 * @param {string} [name] For a scenario that has not been saved yet.
 */
function save(name) {
  saving = saving.then(async () => {
    const [replaces, request] = [record(), desk.request()];
    if (!replaces && !name) return;
    const answer = await attempt("POST", "/_scenarios", { ...request, name: replaces?.name ?? name, replaces });
    if (answer.isConflict && replaces) await offerTheirs(replaces);
    else if (answer.refusal) tell("The log is not saved", `${answer.refusal} It is kept in this tab; save it under another name with Scenarios.`);
    else if (request.case === desk.request().case) desk.setOrigin(answer);
  });
}

/**
 * @param {{id: string}} stale
 * @returns {Promise<unknown>}
 */
async function offerTheirs({ id }) {
  const latest = await attempt("GET", `/_scenarios/${id}`);
  const mine = "Your last step is not saved, but is kept in this tab";
  if (latest.refusal) return tell("The log has been deleted", `${mine}. Save it again with Scenarios.`);
  const words = `Their last issue was at ${dayClock(latest.saved.scenario.issued?.time ?? 0)}. ${mine}: Undo brings it back.`;
  if (await ask("A colleague has changed this incident", { words, action: "Open theirs" })) desk.openScenario(latest.saved, latest.cases);
}
