// What the user picks out of the plan, and which view shows it.

import { choose, chooseAll, current } from "../frame/choices.js";
import { suitableView } from "./views.js";

/** @param {{train?: string, key?: string, via?: string, segment?: string, station?: string}} picked */
export function pick(picked) {
  chooseAll(picked.station ? { picked, station: picked.station } : { picked });
}

/** @param {{id: string, key: string}[]} rows */
export function pickRow([row]) {
  if (row) pick({ train: row.id, key: row.key });
}

/** @param {boolean} isTimed */
export function suitView(isTimed) {
  const view = `${current().view ?? "flows"}`;
  const suitable = suitableView(view, isTimed, document.body.matches(".timed"));
  document.body.classList.toggle("timed", isTimed);
  if (suitable !== view) choose("view", suitable);
}
