// The Demand tab: its controls, the chosen series, and the click on the trade-off curve.

import * as busy from "./busy.js";
import { afterPaint, send, setProps } from "./dash.js";
import * as desk from "./desk.js";
import { offerChoice } from "./exports.js";
import { drawForm } from "./form.js";
import { patience } from "./searching.js";

let shown = null;

const { search, searched } = patience("demand", ({ series }) => {
  if (series === shown.series) send("demand-drawn", { ...shown, isPatient: true });
});
export { searched };

offerChoice(() => ({ series: shown?.series }));

export function set(name, value) {
  if (name === "series") return send("demand-choice", { series: value });
  // A point taken from one curve means nothing on the next.
  desk.changeSection("demand", { max_unserved: null, [name]: value === false ? null : value });
}

export function show(answer) {
  if (!desk.isLatest(answer)) return;
  const { form, ...rest } = answer;
  shown = rest;
  drawForm("demand-form", form, set);
  busy.answered(answer);
  afterPaint(() => send("demand-drawn", shown));
}

export function forecastShown(answer) {
  if (answer.isPartial && desk.isLatest(answer)) search({ series: shown.series });
}

export function planClicked({ points: [{ customdata }] }) {
  setProps("plan-chart", { clickData: null });
  if (customdata) set("max_unserved", customdata.unserved);
}
