// Keeps the sliders and the scenario in step, in both directions.

import { same, send, setProps } from "./dash.js";
import * as desk from "./desk.js";
import * as edits from "./edits.js";

// Each control's id and the value it was last known to show, by the id's JSON. A control that
// reports another value was moved by the user; one that differs from the scenario is out of date.
const shown = new Map();
let lastPricing = null;

const ruleOf = (id) => desk.facts.costs[id["fuzzy-slider"]];

function wanted(id) {
  if (id.option) return desk.scenario()[id.option] ? ["yes"] : [];
  return id.setting ? desk.scenario()[id.setting] : ruleOf(id) && edits.costOf(ruleOf(id)).values;
}

function reported(values, ids, apply) {
  ids.forEach((id, index) => {
    const [known, value] = [shown.get(JSON.stringify(id)), values[index]];
    shown.set(JSON.stringify(id), { id, value });
    const isBlank = value === null || Number.isNaN(value);
    if (desk.facts && known && !isBlank && !same(known.value, value)) apply(id, value);
  });
  updateControls();
}

export const settings = (values, ids) =>
  reported(values, ids, (id, value) => desk.change({ [id.setting]: value }));

export const options = (values, ids) =>
  reported(values, ids, (id, ticked) => desk.change({ [id.option]: ticked.length > 0 }));

export const costs = (values, ids) =>
  reported(values, ids, (id, triangle) => {
    const { values: [low, , high], factor } = edits.costOf(ruleOf(id));
    // A cost with no range shows as one handle, so it moves as one.
    const moved = low === high ? Array(3).fill(triangle.find((v) => v !== low) ?? low) : triangle;
    edits.setCost(ruleOf(id), moved.toSorted((a, b) => a - b), factor);
  });

/** Takes note of a new case's cost sliders, which start at the case's own values. */
export function slidersMade(indices) {
  for (const id of indices.map((index) => ({ "fuzzy-slider": index }))) {
    if (desk.facts && ruleOf(id)) shown.set(JSON.stringify(id), { id, value: ruleOf(id).values });
  }
  updateControls();
}

/** Takes note of a tick box that came with its tab, which Dash does not report. */
export function optionMounted(option) {
  const key = JSON.stringify({ option });
  if (!shown.has(key)) shown.set(key, { id: { option }, value: [] });
  updateControls();
}

function updateControls() {
  if (!desk.facts) return;
  for (const control of shown.values()) {
    const value = wanted(control.id);
    if (value == null || same(value, control.value)) continue;
    control.value = value;
    setProps(control.id, { value });
  }
}

// A slider's box reports only when it loses the focus.
document.addEventListener("keydown", ({ key, target }) => {
  if (key !== "Enter" || !target.matches(".setting input")) return;
  target.blur();
  target.focus();
});

desk.events.addEventListener("case", () => {
  for (const [key, { id }] of shown) if (id["fuzzy-slider"] !== undefined) shown.delete(key);
});

desk.events.addEventListener("change", () => {
  updateControls();
  // The triangles depend on prices alone, so a closure need not redraw them.
  const request = desk.request();
  const { w_high, w_low, expand, expand_by_cost, costs } = request.scenario;
  const scenario = { w_high, w_low, expand, expand_by_cost, costs };
  const pricing = { ...request, revision: 0, edits: null, scenario };
  if (!same(pricing, lastPricing)) send("pricing", (lastPricing = pricing));
});
