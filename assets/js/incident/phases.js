// How the facts of an incident change, as its clock moves on and a place goes through phases.

/**
 * @typedef {{segment?: string, station?: string, start?: number, until?: number}} Timed
 * @typedef {Timed & {capacity?: number, until_earliest?: number, until_latest?: number, cause?: string}} Closure
 * @typedef {Timed & {tracks?: number, speed_kmh?: number}} Restriction
 * @typedef {{closures: Closure[], restrictions: Restriction[]}} Facts
 */

/**
 * @param {Timed} fact
 * @returns {string} Its id on the map.
 */
export const placeOf = (fact) => (fact.segment ? `segment:${fact.segment}` : `station:${fact.station}`);

/**
 * With no range given, a closure may last half as long or half as long again.
 * @param {Closure} closure
 * @returns {number[]} The earliest, likeliest and latest end. They are NaN if it has none.
 */
export function ends({ start = 0, until, until_earliest: low, until_latest: high }) {
  const likely = until ?? (Number(low ?? high) + Number(high ?? low)) / 2;
  const reach = (low ?? high) === undefined ? (likely - start) / 2 : 0;
  return [low ?? likely - reach, likely, high ?? likely + reach];
}

/**
 * @param {Closure} fact
 * @param {number | undefined} now
 * @returns {boolean}
 */
export const isOver = (fact, now) => now !== undefined && ends(fact)[1] <= now;

/**
 * Puts one closure in place of another, or adds it. The phases that follow it move with its end.
 * @param {Facts} facts
 * @param {Closure | undefined} old
 * @param {Closure} closure
 * @returns {Facts}
 */
export function withClosure({ closures, restrictions }, old, closure) {
  const was = old ? ends(old)[1] : NaN;
  const by = ends(closure)[1] - was;
  const follow = (/** @type {Restriction} */ r) =>
    by && placeOf(r) === placeOf(closure) && Number(r.start) >= was ? { ...r, start: Number(r.start) + by, until: r.until && r.until + by } : r;
  return { closures: replaced(closures, old, closure), restrictions: restrictions.map(follow) };
}

/**
 * Puts one restriction in place of another, or adds it. A closure of the place ends when it begins.
 * @param {Facts} facts
 * @param {Restriction | undefined} old
 * @param {Restriction} restriction
 * @returns {Facts}
 */
export function withRestriction({ closures, restrictions }, old, restriction) {
  const cut = (/** @type {Closure} */ c) => (isEndedBy(c, restriction) ? endingAt(c, Number(restriction.start)) : c);
  return { closures: closures.map(cut), restrictions: replaced(restrictions, old, restriction) };
}

/**
 * @param {Closure} closure
 * @param {Restriction} restriction
 * @returns {boolean} Whether the restriction begins while the closure shuts the same place.
 */
export function isEndedBy(closure, restriction) {
  const start = Number(restriction.start);
  return placeOf(closure) === placeOf(restriction) && !closure.capacity && (closure.start ?? 0) < start && !(ends(closure)[1] <= start);
}

/**
 * What has been in force ends now, and stays on record. Anything else is taken away.
 * @param {Facts} facts
 * @param {Closure | Restriction} fact
 * @param {number | undefined} now
 * @returns {Facts}
 */
export function lifted(facts, fact, now) {
  const isClosure = facts.closures.includes(fact);
  if (now === undefined || (fact.start ?? 0) >= now || isOver(fact, now)) {
    return { closures: facts.closures.filter((c) => c !== fact), restrictions: facts.restrictions.filter((r) => r !== fact) };
  }
  if (!isClosure) return withRestriction(facts, fact, { ...fact, until: now });
  return withClosure(facts, fact, { ...fact, until_earliest: now, until: now, until_latest: now });
}

/**
 * @param {Facts} facts
 * @param {string} place
 * @returns {number | undefined} When the place's last phase ends, if any does.
 */
export function lastEnd({ closures, restrictions }, place) {
  const own = [...closures, ...restrictions].filter((fact) => placeOf(fact) === place);
  const times = own.map((fact) => ends(fact)[1]).filter(Number.isFinite);
  return times.length ? Math.max(...times) : undefined;
}

/**
 * @param {Closure} closure
 * @param {number} until
 * @returns {Closure} Its range stays as far as it still can.
 */
export function endingAt(closure, until) {
  const { until_earliest: low, until_latest: high } = closure;
  return { ...closure, until, until_earliest: low && Math.min(low, until), until_latest: high && Math.max(high, until) };
}

/**
 * @template T
 * @param {T[]} rows
 * @param {T | undefined} old
 * @param {T} row
 * @returns {T[]}
 */
const replaced = (rows, old, row) => (old && rows.includes(old) ? rows.with(rows.indexOf(old), row) : [...rows, row]);
