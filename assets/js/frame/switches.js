// Draws the switches and view tabs that dashboard/components/widgets.py describes, as radio buttons.

import { element } from "../dash.js";

/**
 * @param {HTMLElement} place
 * @param {unknown} chosen The first option is taken if there is no such value.
 */
export function draw(place, chosen) {
  /** @type {[string, string, string][]} */
  const options = JSON.parse(place.dataset.options ?? "[]");
  const labels = options.map(([value, words, title], index) => {
    const input = element("input", { type: "radio", name: place.id, value, checked: !index });
    return element("label", { title }, input, element("span", {}, words));
  });
  place.replaceChildren(...labels);
  show(place, chosen);
}

/**
 * @param {HTMLElement} place
 * @param {unknown} chosen
 */
export function show(place, chosen) {
  for (const input of place.querySelectorAll("input")) if (input.value === chosen) input.checked = true;
}
