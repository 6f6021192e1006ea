// What the user has picked out of the plan: a train, a route, or a place's trains.
// The server turns it into a card, a highlight on the map, rows of the table and a chart.

import * as busy from "./busy.js";
import { afterPaint, same, send, setProps } from "./dash.js";
import * as desk from "./desk.js";
import * as edits from "./edits.js";
import { offerChoice } from "./exports.js";
import * as map from "./map.js";

let shown = null;
let picked = null;
let station = null;

offerChoice(() => ({ picked, required: document.getElementById("required")?.valueAsNumber || null }));

const isShowing = () => desk.workspace() === "repath";
const table = () => window.dash_ag_grid.getApiAsync("trains");

export function pick(what) {
  if (!shown || same(what, picked)) return;
  picked = what;
  station = what?.station ?? station;
  send("selection", { shown, picked });
  send("view-request", { shown, picked, station });
}

/** Chooses the station whose tracks the Tracks view shows. */
export function pickStation(id) {
  station = id;
  if (shown && isShowing()) send("view-request", { shown, picked, station });
}

export function showTracks(id) {
  pickStation(id);
  setProps("view", { value: "tracks" });
}

export function rowPicked([row]) {
  if (row) pick({ train: row.id, key: row.key });
}

export function chartClicked({ points: [point] }) {
  // Without this, a second click on the same point would go unreported.
  setProps("chart", { clickData: null });
  if (point.z !== undefined) edits.setWeights(point.y, point.x);
  else if (point.customdata?.closures) desk.change(point.customdata);
  else if (point.customdata) pick(point.customdata);
}

export const showRoutes = () => setProps("view", { value: "routes" });

export const filter = async (text) => (await table()).setGridOption("quickFilterText", text);

export async function show({ rows, group, ...places }) {
  if (isShowing()) map.highlight(places);
  const [api, keys] = [await table(), new Set(rows)];
  api.updateGridOptions({
    isExternalFilterPresent: () => group,
    doesExternalFilterPass: (node) => keys.has(node.id),
  });
  api.onFilterChanged();
  const node = group ? null : api.getRowNode(rows[0]);
  node ? node.setSelected(true, true) : api.deselectAll();
  if (node?.displayed) api.ensureNodeVisible(node);
}

document.addEventListener("keydown", async ({ key, target }) => {
  const row = key === "Enter" && target.closest("#trains [row-id]");
  if (row) (await table()).getRowNode(row.getAttribute("row-id")).setSelected(true, true);
});

async function fitIds(newWidth) {
  const api = await table();
  if (newWidth && api.getColumn("train").getActualWidth() !== newWidth) {
    api.setColumnWidths([{ key: "train", newWidth }]);
  }
}

/** A plan on the clock opens on its diagram. Views that a plan cannot have are left. */
function suitView(isTimed) {
  const [was, view] = [document.body.matches(".timed"), document.querySelector("#view :checked").value];
  document.body.classList.toggle("timed", isTimed);
  const needsTimes = ["diagram", "tracks", "reopening"].includes(view);
  const isUnsuited = isTimed ? ["grid", "bottlenecks"].includes(view) || !(was || needsTimes) : needsTimes;
  if (isUnsuited) setProps("view", { value: isTimed ? "diagram" : "flows" });
}

desk.events.addEventListener("case", () => {
  if (picked) send("selection", { shown, picked: null });
  [shown, picked, station] = [null, null, null];
});

busy.events.addEventListener("answer", ({ detail }) => {
  if (!isShowing()) return;
  shown = detail;
  if (picked) send("selection", { shown, picked });
  if (!detail.failed) suitView(detail.isTimed);
  fitIds(detail.idWidthPx);
  // The map and the table are painted first; the chart can follow a moment later.
  afterPaint(() => send("view-request", { shown, picked, station }));
});
