// The arithmetic of controls.

/**
 * A copy with one nested value set. Null takes the value away, and with it each level left empty.
 * @param {Record<string, any>} object
 * @param {string[]} path
 * @param {unknown} value
 * @returns {Record<string, any>}
 */
export function withValue(object, [key, ...deeper], value) {
  const own = deeper.length ? withValue(Object.hasOwn(object, key) ? object[key] : {}, deeper, value) : value;
  const isEmpty = own === null || (typeof own === "object" && !Object.keys(own).length);
  const others = Object.entries(object).filter(([name]) => name !== key);
  return Object.fromEntries(isEmpty ? others : [...others, [key, own]]);
}

/**
 * Rising values after one of them is moved. It pushes the others along, so they stay in order.
 * @param {number[]} corners
 * @param {number} moved
 * @param {number} value
 * @returns {number[]}
 */
export const pushed = (corners, moved, value) =>
  corners.map((own, index) => (index === moved ? value : (index < moved ? Math.min : Math.max)(own, value)));

/**
 * @param {number} value
 * @param {{scale: number[], typed?: number[], complaint?: string}} slider
 * @returns {string} Why a typed value cannot be used; empty if it can.
 */
export function sliderFault(value, { scale, typed: [least, most] = scale, complaint }) {
  const isWhole = scale[2] >= 1;
  if (value >= least && value <= most && (!isWhole || Number.isInteger(value))) return "";
  return complaint ?? `Give a ${isWhole ? "whole " : ""}number from ${least.toLocaleString("en")} to ${most.toLocaleString("en")}.`;
}

/**
 * The station that a name, an id or an unmistakable beginning stands for.
 * @param {string} text
 * @param {[string, string][]} stations Each one's name and id.
 * @returns {string | undefined}
 */
export function stationCalled(text, stations) {
  const wanted = text.toLowerCase();
  const begun = stations.filter(([name]) => name.toLowerCase().startsWith(wanted));
  const exact = stations.find(([name, id]) => name.toLowerCase() === wanted || id === text);
  return (exact ?? (begun.length === 1 ? begun[0] : []))[1];
}
