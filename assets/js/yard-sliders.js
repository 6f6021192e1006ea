// The Yard tab's sliders.

import { element } from "./dash.js";
import * as desk from "./desk.js";
import { slider } from "./slider.js";

const minutes = (max, min = 0) => ({
  min, max, step: 0.5,
  fault: (value) => !(value >= (min < 0 ? -1e4 : 0) && value <= 1e4) && `Give minutes from ${min < 0 ? "−10,000" : 0} to 10,000.`,
});
const wholeNumber = (min, max, most) => ({
  min, max, step: 1,
  fault: (value) => !(Number.isInteger(value) && value >= min && value <= most) && `Give a whole number from ${min} to ${most}.`,
});
const CONFIDENCE = {
  min: 0.5, max: 0.99, step: 0.01,
  fault: (value) => !(value > 0 && value < 1) && "At 0 or 1 the times would be infinite. Give a value between them.",
};

const SETTINGS = {
  Margins: { confidence: ["Confidence in each step", CONFIDENCE] },
  "Times, in minutes": {
    lag_mean_min: ["Arrivals are late by", minutes(60, -15)],
    lag_sd_min: ["… give or take (sd)", minutes(30), "Lag, sd"],
    hump_mean_min: ["Humping takes", minutes(45)],
    hump_sd_min: ["… give or take (sd)", minutes(10), "Humping, sd"],
    assembly_mean_min: ["Assembly takes", minutes(45)],
    assembly_sd_min: ["… give or take (sd)", minutes(10), "Assembly, sd"],
  },
  Engines: { assembly_engines: ["Assembly engines", wholeNumber(1, 5, 20)] },
};
const SIZES = ["Fewest wagons", "Fully right from", "Fully right up to", "Most wagons"];
const WORTH = "Wagon-minutes that a right-sized train is worth";

let [shows, latest] = [null, null];

/** Shows the server's `controls`. A slider that is moved calls `change` with the yard's new fields. */
export function drawSliders(controls, change) {
  const panel = document.getElementById("yard-sliders");
  panel.hidden = !controls;
  if (!controls) return;
  latest = controls;
  shows ??= build(panel, change);
  for (const show of shows) show();
}

function build(panel, change) {
  const made = [];
  const row = (words, options, value, label = words) => {
    const control = slider(label, options);
    made.push(() => control.show(value()));
    return element("div", { className: "slide" }, element("div", {}, words), ...control.parts);
  };
  const section = (title, ...rows) => element("section", {}, element("h2", {}, title), ...rows);

  const settings = Object.entries(SETTINGS).map(([title, group]) => {
    const rows = Object.entries(group).map(([name, [words, options, label]]) =>
      row(words, { ...options, set: (value) => change({ [name]: value }) }, () => latest.values[name], label),
    );
    return section(title, ...rows);
  });

  // One corner pushes the others along, so the trapezoid stays in order.
  const pushed = (corner, value) =>
    latest.sizes.map((size, i) => (i === corner ? value : (i < corner ? Math.min : Math.max)(size, value)));
  const sizes = SIZES.map((words, corner) => {
    const set = (value) => change({ sizes: pushed(corner, value) });
    return row(words, { ...wholeNumber(0, 120, 100000), set }, () => latest.sizes[corner]);
  });

  const worth = () => desk.scenario().yard.satisfaction_worth_min;
  const setWorth = (value) => change({ satisfaction_worth_min: value });
  const isTraded = element("input", { type: "checkbox", onchange: () => setWorth(isTraded.checked ? 5000 : null) });
  const trade = row(WORTH, { ...wholeNumber(0, 30000, 1e9), step: 100, set: setWorth }, () => worth() ?? 0);
  made.push(() => (trade.hidden = !(isTraded.checked = worth() !== undefined)));
  const tick = element("label", {}, isTraded, " Trade size for residence");

  panel.replaceChildren(...settings, section("Size of every train", ...sizes), section("Objective", tick, trade));
  return made;
}
