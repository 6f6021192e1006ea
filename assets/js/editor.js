// The grid of the Data tab. Each change becomes an edit on the desk, which the server checks.

import { same, setProps, whenFound } from "./dash.js";
import * as desk from "./desk.js";
import { ask, askName, tell } from "./dialogs.js";
import { choose } from "./frame/choices.js";
import { accepted, attempt, call } from "./server.js";

let table = "segments";
let drawn = null;

const grid = () => window.dash_ag_grid.getApiAsync("editor");
const columnsOf = (api) => (api.getColumns() ?? []).filter((c) => c.getColDef().context?.table === table);
const nameOf = (column) => column.getColDef().context.column;
const columnCalled = (api, name) => columnsOf(api).find((column) => nameOf(column) === name);

/** Asks for the table's rows, unless the grid already shows them. */
function draw() {
  if (!desk.facts || !desk.isEditing()) return;
  const { case: id, version, edits, revision } = desk.request();
  const wanted = { case: id, version, table, edits };
  // Undoing a cell's edit asks for the same rows as last time, so the revision tells the two apart.
  if (!same(wanted, drawn)) choose("grid", { ...(drawn = wanted), revision });
  markCurrent();
}

function markCurrent() {
  for (const entry of document.querySelectorAll("[data-table]")) {
    entry.ariaCurrent = entry.dataset.table === table ? "true" : null;
  }
}

export async function show(name) {
  if (name === table) return;
  const api = await grid();
  api.stopEditing();
  api.deselectAll();
  api.applyColumnState({ defaultState: { sort: null } });
  table = name;
  setProps("row-filter", { value: "" });
  draw();
}

export const filter = async (text) => (await grid()).setGridOption("quickFilterText", text);

export async function showFaults(cells) {
  const faults = new Set(cells.map(({ table, key, column }) => JSON.stringify([table, key, column])));
  const api = await grid();
  api.setGridOption("context", { faults });
  // Adding a listener that is there already changes nothing.
  api.addEventListener("cellValueChanged", cellEdited);
  api.refreshCells({ force: true });
  requestAnimationFrame(markCurrent);
}

function cellEdited({ node, colDef: { context }, newValue }) {
  const edit = { table: context.table, set: [node.id], column: context.column, text: newValue ?? "" };
  // The grid shows this already.
  drawn = { ...drawn, edits: [...drawn.edits, edit] };
  desk.editTables(edit);
}

/** The ticked rows that the filter shows; or, with `orAll` and none ticked, all that it shows. */
function chosenRows(api, orAll = false) {
  const visible = [];
  api.forEachNodeAfterFilter((node) => visible.push(node));
  const ticked = visible.filter((node) => node.isSelected());
  return (ticked.length || !orAll ? ticked : visible).map((node) => node.id);
}

/** Shows a table, and puts the cursor in the row that `isWanted`. */
async function goTo(name, isWanted, column) {
  await show(name);
  setProps("row-filter", { value: "" });
  const [api, deadline] = [await grid(), Date.now() + 20_000];
  const search = () => {
    let found;
    if (columnsOf(api).length) api.forEachNodeAfterFilter((node) => (found ??= isWanted(node) ? node : null));
    return found ?? (Date.now() > deadline && {});
  };
  const { rowIndex } = await whenFound(search);
  if (rowIndex == null) return;
  const cell = columnCalled(api, column) ?? columnsOf(api)[0];
  api.ensureIndexVisible(rowIndex, "middle");
  api.ensureColumnVisible(cell);
  api.setFocusedCell(rowIndex, cell);
}

export const jump = ({ table, key, column }) => goTo(table, (node) => node.id === key, column);

/** The id is the first column of both stations and segments. */
export const showPlace = (kind, id) => goTo(`${kind}s`, (node) => node.data.c0 === id, "id");

export async function addRow() {
  const api = await grid();
  const after = api.getDisplayedRowAtIndex(api.getFocusedCell()?.rowIndex)?.id;
  const key = desk.uniqueId();
  desk.editTables({ table, add: key, after, cells: {} });
  jump({ table, key });
}

export async function deleteRows() {
  const keys = chosenRows(await grid());
  if (keys.length) desk.editTables({ table, delete: keys });
  else tell("No row is ticked", "Tick the rows to delete, at their left.");
}

export async function fillColumn() {
  const api = await grid();
  const [keys, which] = [chosenRows(api, true), chosenRows(api).length ? "ticked" : "shown"];
  if (!keys.length) return tell("There is nothing to fill", "Add a row, or clear the filter.");
  const focused = columnsOf(api).find((column) => column === api.getFocusedCell()?.column);
  const options = columnsOf(api).map((column) => [nameOf(column), nameOf(column)]);
  const fields = [
    { name: "column", label: "Column", options, value: nameOf(focused ?? columnsOf(api)[1]) },
    { name: "text", label: "Value (blank for the default)" },
  ];
  const words = `This sets it in the ${keys.length.toLocaleString()} rows that are ${which}.`;
  const answer = await ask("Fill a column", { words, fields, action: "Fill" });
  if (answer) desk.editTables({ table, set: keys, ...answer });
}

async function store(changes) {
  if (document.body.matches(".asking")) return;
  const answer = await attempt("PUT", "/_cases", { ...desk.request(), ...changes });
  if (answer.isConflict) {
    const name = await askName("Save yours as a copy?", `${desk.facts.name} (mine)`, answer.refusal);
    if (name) await store({ ...changes, name, asCopy: true });
  } else if (await accepted(answer)) {
    desk.editsSaved(answer.id, answer.cases);
  }
}

export async function save() {
  (await grid()).stopEditing();
  // The grid reports a finished edit on a timer, and this one is set after it.
  await new Promise((resolve) => setTimeout(resolve, 20));
  await store({});
}

export async function restore(saves) {
  const options = saves.map(([version, at]) => [version, `Save ${version}, ${new Date(at).toLocaleString()}`]);
  const fields = [{ name: "restore", label: "Go back to", options }];
  const words = "It is saved anew, so the present one is kept too.";
  const answer = await ask("Earlier saves", { words, fields, action: "Go back" });
  if (answer) await store(answer);
}

export async function rename() {
  const name = await askName("Name the case", desk.facts.name);
  if (name) await store({ name });
}

export async function scale(value) {
  const fields = [{ name: "dailyTrips", label: "Trips in the day", type: "number", min: 1, max: 1e9, required: true, value }];
  const words = "Every journey is scaled alike. Their stations and times stay as they are.";
  const answer = await ask("Scale to a daily total", { words, fields, action: "Scale" });
  if (answer) await store(answer);
}

export async function deleteCase() {
  const words = "Its saved scenarios go with it. This cannot be undone.";
  if (!(await ask(`Delete “${desk.facts.name}”?`, { words, action: "Delete" }))) return;
  const answer = await call("DELETE", "/_cases", desk.request());
  if (answer) desk.openCase(answer.id, answer.cases);
}

desk.events.addEventListener("case", () => (drawn = null));

desk.events.addEventListener("change", () => {
  draw();
  document.body.classList.toggle("has-edits", desk.tableEdits().length > 0);
});

addEventListener("beforeunload", (event) => desk.hasUnsavedEdits() && event.preventDefault());

// Coming back to a tab brings it up to date with what another has saved.
addEventListener("focus", async () => {
  const { facts } = desk;
  if (!facts || desk.tableEdits().length) return;
  const { version } = await attempt("GET", `/_cases/${facts.case}/latest`);
  if (version && version !== facts.version && facts === desk.facts) desk.openCase(facts.case);
});
