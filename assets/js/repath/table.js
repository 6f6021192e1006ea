// The table of trains. It is filled through the grid's own API, which is quicker than through Dash.

const table = () => window.dash_ag_grid.getApiAsync("trains");

/** @param {{train: string}[]} rows */
export async function show(rows) {
  const api = await table();
  api.setGridOption("rowData", rows);
  // There is room for the longest id, but not at the price of the whole outcome.
  const newWidth = Math.min(20 + 7 * rows.reduce((most, { train }) => Math.max(most, train.length), 7), 170);
  if (api.getColumn("train").getActualWidth() !== newWidth) api.setColumnWidths([{ key: "train", newWidth }]);
}

/** @param {string} text */
export async function filter(text) {
  (await table()).setGridOption("quickFilterText", text);
}

/** @param {{keys: string[], isGroup: boolean}} selected */
export async function select({ keys, isGroup }) {
  const [api, wanted] = [await table(), new Set(keys)];
  if (isGroup || api.isAnyFilterPresent()) {
    api.updateGridOptions({
      isExternalFilterPresent: () => isGroup,
      doesExternalFilterPass: (/** @type {{id: string}} */ node) => wanted.has(node.id),
    });
    api.onFilterChanged();
  }
  const node = isGroup ? null : api.getRowNode(keys[0]);
  if (node) node.setSelected(true, true);
  else api.deselectAll();
  if (node?.displayed) api.ensureNodeVisible(node);
}

document.addEventListener("keydown", async ({ key, target }) => {
  const row = key === "Enter" && target instanceof Element && target.closest("#trains [row-id]");
  if (row) (await table()).getRowNode(row.getAttribute("row-id")).setSelected(true, true);
});
