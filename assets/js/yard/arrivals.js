// What can happen to an arrival at the yard.

/** @typedef {{delays_min?: Record<string, number>, cancelled?: string[]}} Arrivals */

/**
 * @param {Arrivals} yard
 * @param {string} train
 * @param {number | "cancelled"} fate Its minutes late. With 0 it is as planned.
 * @returns {Arrivals}
 */
export function withArrival({ delays_min = {}, cancelled = [] }, train, fate) {
  const delays = Object.entries(delays_min).filter(([id]) => id !== train);
  const others = cancelled.filter((id) => id !== train);
  if (fate === "cancelled") others.push(train);
  else if (fate) delays.push([train, fate]);
  return { delays_min: Object.fromEntries(delays), cancelled: others };
}
