// Taking an option, and briefing them all.

import * as desk from "../desk.js";
import { download } from "../exports.js";
import { values } from "../frame/panels.js";
import { call } from "../server.js";
import { askWriter } from "./writer.js";

/** @type {object[]} */
let adoptions = [];

/** @returns {boolean} Whether the options on screen answer the present scenario. */
export const isReady = () => adoptions.length > 0 && !document.body.matches(".stale");

/** @param {object[]} latest For each option, the fields of the scenario that make it the plan. */
export function prepare(latest) {
  adoptions = latest;
}

/** @param {number} index The option whose decisions become pins, which one undo takes back. */
export function use(index) {
  if (!isReady()) return;
  desk.visit("repath");
  desk.change({ closures: null, ...adoptions[index] });
}

/** @param {string} suffix */
export async function brief(suffix) {
  if (!isReady() || !(await askWriter("Download"))) return;
  download(await call("POST", `/_exports/briefing.${suffix}`, values()), "briefing", suffix);
}
