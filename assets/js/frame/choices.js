// What the user has chosen to look at. Unlike the scenario, it has no history and is never saved.

import * as desk from "../desk.js";
import { draw, show } from "./switches.js";

const STORAGE_KEY = "turnout.switches";

/** Emits "change". */
export const events = new EventTarget();

/**
 * The switches and view tabs, by id. They outlast a reload and a change of case.
 * @type {Record<string, unknown>}
 */
const switches = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "{}");

/** @type {Map<string, {value: unknown, revision: number}>} */
const others = new Map();

/**
 * @param {string} name
 * @param {unknown} value
 * @returns {void}
 */
export const choose = (name, value) => chooseAll({ [name]: value });

/** @param {Record<string, unknown>} values */
export function chooseAll(values) {
  for (const [name, value] of Object.entries(values)) {
    const place = document.getElementById(name);
    if (place?.matches(".tabs, .switch")) {
      show(place, (switches[name] = value));
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify(switches));
    } else {
      others.set(name, { value, revision: desk.request().revision });
    }
  }
  events.dispatchEvent(new Event("change"));
}

/**
 * @param {string[]} [untilChange] The choices that lapse when the scenario changes.
 * @returns {Record<string, unknown>}
 */
export function current(untilChange = []) {
  const lasting = [...others].filter(([name, choice]) => !untilChange.includes(name) || desk.isLatest(choice));
  return { ...switches, ...Object.fromEntries(lasting.map(([name, { value }]) => [name, value])) };
}

/** Draws the switches that are on the page. */
export function drawSwitches() {
  for (const place of document.querySelectorAll("[data-options]:empty")) draw(/** @type {HTMLElement} */ (place), switches[place.id]);
}

document.addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLInputElement)) return;
  const group = target.closest(".tabs, .switch");
  if (group?.id) choose(group.id, target.value);
});

desk.events.addEventListener("case", () => others.clear());
