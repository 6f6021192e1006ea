// The extra train that is asked for, and those that have been accepted.

import * as desk from "../desk.js";
import { askName } from "../dialogs.js";
import { edited } from "./reading.js";

/** @type {Record<string, any>} */
let shown = {};

const insertion = () => desk.scenario().insertion;
const change = (/** @type {object} */ fields) => desk.changeSection("insertion", fields);

/** @param {Record<string, any>} train The one on screen, which is an example until it is edited. */
export function prepare(train) {
  shown = train;
}

/**
 * @param {string} name
 * @param {unknown} value
 * @returns {void}
 */
export const set = (name, value) => change({ train: edited(insertion().train ?? shown, name, value) });

/** @param {{id: string}} offer */
export async function accept(offer) {
  if (document.body.matches(".stale")) return;
  const id = await askName("Accept this path", offer.id, "Later trains must fit around it.", "Accept");
  if (id) change({ accepted: [...(insertion().accepted ?? []), { ...offer, id }] });
}

/**
 * @param {string} id
 * @returns {void}
 */
export const withdraw = (id) => change({ accepted: insertion().accepted.filter((/** @type {{id: string}} */ train) => train.id !== id) });
