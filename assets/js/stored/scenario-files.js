// Saving a scenario to a file, and opening one on the open case.

import { same } from "../dash.js";
import * as desk from "../desk.js";
import { tell } from "../dialogs.js";
import { saveAs } from "../exports.js";
import { attempt, call } from "../server.js";
import { fileName, isScenarioFile } from "./file-names.js";

/** Emits "opened" when a file's scenario is on screen. */
export const events = new EventTarget();

/** @type {() => {case: string, version: string, name: string, onlyFor: string | null} | null} */
const facts = () => desk.facts;

/** @type {{name: string, scenario: object} | null} */
let opened = null;

/** @returns {string} The name in the file that was opened, until its scenario is changed. */
export const openedName = () => (opened && same(opened.scenario, desk.scenario()) ? opened.name : "");

/** @param {string} name */
export async function saveOnScreen(name) {
  download(await call("POST", "/_scenario-file", { ...desk.request(), name }), name);
}

/** @param {{id: string, name: string}} stored */
export async function saveStored({ id, name }) {
  download(await call("GET", `/_scenarios/${id}/file`), name);
}

/**
 * @param {File[]} files What was dropped on the page.
 * @returns {Promise<boolean>} Whether they were scenarios, and are now dealt with.
 */
export async function takeDropped(files) {
  for (const file of files) if (!(await isScenarioFile(file))) return false;
  await (files.length > 1 ? tell("One scenario at a time", "Drop just one of these files.") : open(files[0]));
  return true;
}

/**
 * Puts the file's scenario on screen, as one step that can be undone.
 * @param {File | null} file
 * @returns {Promise<void>} Once it is on screen, or the user has been told why not.
 */
export async function open(file) {
  if (!file) return;
  const [title, openCase] = [`“${file.name}” cannot be opened`, facts()];
  if (!openCase) return void (await tell(title, "No case is open. Choose its case at the top first."));
  const query = new URLSearchParams({ case: openCase.case, version: openCase.version });
  const { refusal, name, scenario, case: savedFor } = await attempt("PUT", `/_scenario-file?${query}`, file);
  if (refusal) return void (await tell(title, refusal));
  if (facts() !== openCase) return;
  // In these two tabs the scenario is not shown, and Undo would not reach it.
  if (desk.isEditing() || desk.isDrilling()) desk.visit(openCase.onlyFor ?? "repath");
  const cleared = Object.fromEntries(Object.keys(desk.scenario()).map((field) => [field, undefined]));
  // Without this, saving would replace the scenario that was open before.
  desk.setOrigin(null);
  desk.change({ ...cleared, ...scenario });
  opened = { name, scenario: desk.scenario() };
  events.dispatchEvent(new Event("opened"));
  if (savedFor && savedFor !== openCase.name) {
    await tell("It was saved for another case", `It comes from “${savedFor}”. It fits “${openCase.name}” too, and is now open on that.`);
  }
}

/**
 * @param {Blob | null} content
 * @param {string} name
 */
function download(content, name) {
  if (content) saveAs(content, fileName(name, facts()?.name ?? "Turnout"));
}
