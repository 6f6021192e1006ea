// Which closure or restriction a place shows at a time.

/**
 * @typedef {{places: string[], mark: string, sign: string, since: number, until: number, words: string}} Phase
 * @typedef {{place: string, mark: string, sign: string}} Restriction
 * @typedef {{restrictions: Restriction[], open: string[]}} Shown The closures of `open` places are hidden.
 */

const GRAVEST_FIRST = ["closed", "single", "narrow", "slow"];

/**
 * While the slider rests, a place with nothing in force shows what comes next, or a closure that is over.
 * @param {Phase[]} phases
 * @param {number} time
 * @param {boolean} isResting
 * @returns {Shown}
 */
export function shownAt(phases, time, isResting) {
  /** @type {Shown} */
  const shown = { restrictions: [], open: [] };
  const ranked = phases.toSorted((a, b) => GRAVEST_FIRST.indexOf(a.mark) - GRAVEST_FIRST.indexOf(b.mark));
  for (const [place, own] of byPlace(ranked)) {
    const holding = own.filter(({ since, until }) => since <= time && time < until);
    const coming = own.filter(({ since }) => since > time).sort((a, b) => a.since - b.since);
    const closure = own.find(({ mark }) => mark === "closed");
    const phase = holding[0] ?? (isResting ? (coming[0] ?? closure) : undefined);
    if (phase?.mark === "closed") continue;
    if (closure) shown.open.push(place);
    if (!phase) continue;
    const signs = (holding.length ? holding : [phase]).filter(({ places }) => places[0] === place).map(({ sign }) => sign);
    shown.restrictions.push({ place, mark: phase.mark, sign: [...new Set(signs)].join(", ") });
  }
  return shown;
}

/**
 * @param {Phase[]} phases
 * @returns {Record<string, string[]>} Each place's phases in words, in their order.
 */
export function notesOf(phases) {
  const places = [...byPlace(phases.toSorted((a, b) => a.since - b.since))];
  return Object.fromEntries(places.map(([place, own]) => [place, [...new Set(own.map(({ words }) => words))]]));
}

/**
 * @param {Phase[]} phases
 * @returns {Map<string, Phase[]>}
 */
function byPlace(phases) {
  const found = new Map();
  for (const phase of phases) for (const place of phase.places) found.set(place, [...(found.get(place) ?? []), phase]);
  return found;
}
