// Runs what the server names: a module's function, and its arguments. See dashboard/components/actions.py.

import { setProps } from "../dash.js";

/** @typedef {[string, ...unknown[]]} Action */

/** @type {Map<string, Record<string, (...values: unknown[]) => unknown>>} */
const loaded = new Map();

/**
 * @param {Action} action
 * @param {...unknown} more Further arguments, such as a field's new value.
 * @returns {Promise<unknown>}
 */
export async function run([name, ...given], ...more) {
  const [module, exported] = name.split(".");
  const script = loaded.get(module) ?? (await import(`../${module}.js`));
  loaded.set(module, script);
  return script[exported](...given, ...more);
}

/**
 * @param {string} chart
 * @param {{points: {customdata?: {act?: Action}}[]}} click
 */
export function pointClicked(chart, { points: [{ customdata }] }) {
  // Without this, a second click on the same point would go unreported.
  setProps(chart, { clickData: null });
  if (customdata?.act) run(customdata.act);
}

document.addEventListener("click", ({ target }) => {
  const act = target instanceof Element && target.closest("[data-act]")?.getAttribute("data-act");
  if (act) run(JSON.parse(act));
});

document.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLSelectElement && target.dataset.change) run(JSON.parse(target.dataset.change), target.value);
});
