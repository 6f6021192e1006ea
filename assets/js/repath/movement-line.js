// The slider's line over the Diagram and the Tracks. It lies on the chart, which is not redrawn.

import { element } from "../dash.js";
import { dayClock } from "../frame/clock.js";

const label = element("span", {});
const line = element("div", { className: "time-line", hidden: true, ariaHidden: "true" }, label);
/** @type {number | null} */
let shown = null;

/** @param {number | null} minutes Null takes the line away. */
export function showLine(minutes) {
  shown = minutes;
  place();
}

function place() {
  /** @type {any} */
  const chart = document.querySelector("#repath-pane.has-chart:is(.is-diagram, .is-tracks) .js-plotly-plot");
  const { xaxis, yaxis } = chart?._fullLayout ?? {};
  const share = xaxis && shown !== null ? (shown - xaxis.range[0]) / (xaxis.range[1] - xaxis.range[0]) : NaN;
  line.hidden = !(share >= 0 && share <= 1);
  if (line.hidden || shown === null) return;
  if (line.parentNode !== chart) chart.append(line);
  line.style.height = `${yaxis._length}px`;
  line.style.translate = `${xaxis._offset + share * xaxis._length}px ${yaxis._offset}px`;
  const words = dayClock(Math.floor(shown));
  if (label.textContent !== words) label.textContent = words;
}

// Whenever a chart is drawn, dragged or resized, its ticks move.
new MutationObserver(() => shown === null || place()).observe(document.getElementById("view-frame") ?? document.body, {
  subtree: true,
  attributeFilter: ["transform", "class"],
});
