// Changes one value of the scenario, for a field or a button.

import * as desk from "../desk.js";
import { pushed, withValue } from "./values.js";

/**
 * @param {string[]} path
 * @param {string | null} resets A neighbour that is taken back in the same step.
 * @param {unknown} value Null goes back to the default.
 */
export function set(path, resets, value) {
  const base = resets ? withValue(desk.scenario(), [...path.slice(0, -1), resets], null) : desk.scenario();
  desk.change({ [path[0]]: withValue(base, path, value)[path[0]] ?? desk.defaults?.[path[0]] });
}

/**
 * @param {string[]} path
 * @param {number[]} corners
 * @param {number} moved
 * @param {number} value
 * @returns {void}
 */
export const setCorner = (path, corners, moved, value) => set(path, null, pushed(corners, moved, value));
