// The Yard tab's questions: a late arrival, a closed hump, and the search's settings.

import * as desk from "../desk.js";
import { tell } from "../dialogs.js";
import { chooseAll } from "../frame/choices.js";
import { DAY_MIN, clock, minutesOf } from "../frame/clock.js";
import { ask } from "../frame/question.js";
import { withArrival } from "./arrivals.js";

/** @typedef {{arrivals: [string, string][], start: number | null, search: Record<string, number>}} Values */

/** @type {Record<string, string>} */
const SETTINGS = {
  seed: "Starting number; the same one repeats a search",
  ants: "Orders tried in each round",
  iterations: "Rounds",
  alpha: "Weight on what did well before",
  beta: "Weight on what the next departures need",
  evaporation: "Share forgotten in each round",
  greed: "Chance of taking the obvious train",
  mutations: "Swaps tried in each round",
  patience: "Rounds without gain before starting afresh",
};

/** @type {Values} */
let values = { arrivals: [], start: null, search: {} };

const yard = () => desk.scenario().yard;
const change = (/** @type {object} */ fields) => desk.changeSection("yard", fields);

/** @param {Values} latest What the dialogs start from. */
export function prepare(latest) {
  values = latest;
}

/**
 * @param {string} [train]
 * @returns {Promise<void>}
 */
export async function delay(train) {
  const options = values.arrivals;
  if (!options.length) return void tell("There is no arrival", "Add some to yard arrivals in the Data tab.");
  const fields = [
    { name: "train", label: "Arrival", options, value: train ?? options[0][0] },
    { name: "what", label: "It is", options: [["late", "late"], ["cancelled", "cancelled"]] },
    { name: "minutes", label: "Minutes late", type: "number", min: 0, max: 1e5, value: 30, required: true },
  ];
  const answer = await ask("Delay or cancel an arrival", { fields, action: "Plan again" });
  if (answer) change(withArrival(yard(), answer.train, answer.what === "cancelled" ? "cancelled" : +answer.minutes));
}

/**
 * @param {string} train
 * @returns {void}
 */
export const restore = (train) => change(withArrival(yard(), train, 0));

/**
 * Asks when the hump is closed.
 * @returns {Promise<void>}
 */
export async function closeHump() {
  if (values.start === null) return void tell("There is no yard", "Add its tables in the Data tab.");
  const fields = [
    { name: "from", label: "From", type: "time", value: clock((Math.round(values.start) + 60) % DAY_MIN), required: true },
    { name: "minutes", label: "For how many minutes", type: "number", min: 1, max: 1e5, value: 45, required: true },
  ];
  const answer = await ask("Close the hump", { fields, action: "Plan again" });
  if (answer) change({ hump_closed: [...(yard().hump_closed ?? []), [minutesOf(answer.from), minutesOf(answer.from) + +answer.minutes]] });
}

/**
 * @param {number} index
 * @returns {void}
 */
export const reopenHump = (index) => change({ hump_closed: yard().hump_closed.toSpliced(index, 1) });

/** Asks for the seed and the ants' parameters. */
export async function tune() {
  const field = (/** @type {[string, number]} */ [name, value]) => ({ name, label: SETTINGS[name], title: `In the ant colony: ${name}`, value, type: "number", min: 0, step: name === "seed" ? 1 : "any", required: true });
  const words = "These steer the trials. The usual values suit most yards.";
  const answer = await ask("Search settings", { words, fields: Object.entries(values.search).map(field), action: "Plan again" });
  if (!answer) return;
  const { seed, ...colony } = Object.fromEntries(Object.entries(answer).map(([name, text]) => [name, +text]));
  chooseAll({ seed, colony });
}
