// The changes that a user can make to the scenario. A place is its id on the map: "segment:A-B".

import { same } from "./dash.js";
import * as desk from "./desk.js";
import { isOver, placeOf, withClosure } from "./incident/phases.js";
import * as incident from "./incident/state.js";
import { closureAt } from "./incident/state.js";

export function split(place) {
  const colon = place.indexOf(":");
  return [place.slice(0, colon), place.slice(colon + 1)];
}

export { closureAt, placeOf };

/** A new closure joins the incident, so it lasts as long as the one before it; once that has a clock, from now. */
export function close(place, capacity = 0) {
  const [[kind, id], old, now] = [split(place), closureAt(place), incident.now()];
  const { segment, station, ...times } = old ?? desk.closures().findLast((c) => !isOver(c, now)) ?? {};
  const fresh = old ? {} : { cause: undefined, start: now === undefined ? times.start : Math.max(now, times.start ?? 0) };
  incident.change(withClosure(incident.facts(), old, { [kind]: id, ...times, ...fresh, capacity }));
}

export const reopen = (place) => incident.lift(closureAt(place));

export function toggle(place) {
  if (desk.facts) closureAt(place) ? reopen(place) : close(place);
}

export const setWeights = (high, low) => desk.change({ w_high: high, w_low: low });

/** Sets a cost's low, mode and high, and its own widening factor if that is not null. */
export function setCost(rule, values, factor) {
  const { [rule.id]: _triangle, ...costs } = desk.scenario().costs;
  const { [rule.id]: _factor, ...factors } = desk.scenario().expand_by_cost;
  const [low, mode, high] = values;
  desk.change({
    costs: same(values, rule.values) ? costs : { ...costs, [rule.id]: { low, mode, high } },
    expand_by_cost: factor == null ? factors : { ...factors, [rule.id]: factor },
  });
}

export function moveCost(index, values) {
  const rule = desk.facts.costs[index];
  const { values: [low, , high], factor } = costOf(rule);
  // A cost with no range shows as one handle, so it moves as one.
  setCost(rule, low === high ? Array(3).fill(values.find((v) => v !== low) ?? low) : values, factor);
}

export function costOf(rule) {
  const own = (table) => (Object.hasOwn(table, rule.id) ? table[rule.id] : null);
  const edited = own(desk.scenario().costs);
  const values = edited ? [edited.low, edited.mode, edited.high] : rule.values;
  return { values, factor: own(desk.scenario().expand_by_cost) };
}

/** The pins that outlast a decision. Those of a timed option have exact times, which it would upset. */
const lastingPins = () => desk.scenario().pins.filter((p) => !(p.adopted && p.day != null));

/** On the clock: makes a train "hold" or "turn", or with null cancels it. A day names one of its runs. */
export function decide(train, action, day) {
  const isOther = (p) => p.train !== train || (day != null && p.day != null && p.day !== day);
  desk.change({ pins: [...lastingPins().filter(isOther), { train, segments: [], action, day }] });
}

/** Gives a train new pins: each is a route, empty for cancelling, and a number of trains. */
export function pin(train, pins) {
  const others = lastingPins().filter((p) => p.train !== train);
  desk.change({ pins: [...others, ...pins.map(([segments, count]) => ({ train, segments, count }))] });
}
