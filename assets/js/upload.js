// Files dropped anywhere on the page, and the user's choices in their preview.

import { send } from "./dash.js";
import * as desk from "./desk.js";
import { tell } from "./dialogs.js";
import * as live from "./incident/live.js";
import { attempt, call } from "./server.js";
import * as scenarioFiles from "./stored/scenario-files.js";

const picker = document.getElementById("files");
let mostMb = Infinity;
let asked = null;

export const limitTo = (megabytes) => (mostMb = megabytes);
export const choose = () => picker.click();

const openCase = () => desk.facts && { case: desk.facts.case, version: desk.facts.version };

function preview(changes) {
  asked = { ...asked, ...changes, step: desk.uniqueId() };
  redrawn.observe(document.getElementById("import"), { childList: true });
  send("upload", asked);
}

async function add(files) {
  if (!files.length) return;
  if (!asked && (await scenarioFiles.takeDropped(files))) return;
  if (!asked && live.accepts(files)) return live.read(files);
  const mb = files.reduce((sum, file) => sum + file.size, 0) / 2 ** 20;
  if (mb > mostMb) {
    const cause = `They hold ${Math.round(mb).toLocaleString()} MB; the limit is ${mostMb} MB.`;
    return tell("The files are too large", `${cause} Zip them, or use the command turnout import.`);
  }
  const { token } = (asked ??= { tab: desk.tab, token: desk.uniqueId(), sheets: {}, open: openCase(), matrix: {} });
  for (const file of files) {
    if (!(await call("PUT", `/_uploads/${token}?name=${encodeURIComponent(file.name)}`, file))) break;
  }
  preview();
}

export const set = (name, value) => preview({ [name]: value });

export const keep = (isWanted) => preview({ keeping: isWanted && openCase() });

export const setMatrix = (name, value) => preview({ matrix: { ...asked.matrix, [name]: value } });

export const matchAll = (stations) => setMatrix("codes", { ...asked.matrix.codes, ...stations });

/** Matches a matrix's code to "=" and a station's id, or leaves its trips "out". */
export const match = (code, choice) => matchAll({ [code]: choice === "out" ? null : choice.slice(1) });

/** Sets a sheet's "table", its "header" row, or the meaning of the column at a position. */
export function read(source, table, what, value) {
  const own = asked.sheets[source] ?? { table, columns: {} };
  const others = Object.entries(own.columns).filter(([, name]) => !name || name !== value);
  const chosen = {
    table: { table: value, columns: {} },
    header: { ...own, header: value },
  }[what] ?? { ...own, columns: { ...Object.fromEntries(others), [what]: value } };
  preview({ sheets: { ...asked.sheets, [source]: chosen } });
}

export function cancel() {
  if (asked) attempt("DELETE", `/_uploads/${asked.token}`);
  scrolled = 0;
  send("upload", (asked = null));
}

export async function accept() {
  if (!asked || document.body.matches(".asking")) return;
  const isMatrix = document.querySelector("#import .corner");
  if (isMatrix && desk.tableEdits().length) {
    return tell("The case has edits that are not saved", "Cancel, save or discard them in the Data tab, and drop the matrix again.");
  }
  const stored = await call("POST", "/_cases", asked);
  if (!stored) return;
  cancel();
  desk.openCase(stored.id, stored.cases);
  desk.visit(stored.workspace);
}

/** A dropped file, or the files directly in a dropped folder. */
async function filesOf(entry, isTop = true) {
  if (entry.isFile) return [await new Promise((...done) => entry.file(...done))];
  const [reader, found] = [entry.createReader(), []];
  while (isTop) {
    const batch = await new Promise((...done) => reader.readEntries(...done));
    if (!batch.length) break;
    for (const inner of batch) if (!inner.name.startsWith(".")) found.push(...(await filesOf(inner, false)));
  }
  return found;
}

// Each choice draws the preview anew, which would send a long list of codes back to its top.
let scrolled = 0;
addEventListener("scroll", ({ target }) => target.matches?.("#import .options") && (scrolled = target.scrollTop), true);

function keepScrolled() {
  const options = document.querySelector("#import .options");
  if (options) options.scrollTop = scrolled;
}

const redrawn = new MutationObserver(keepScrolled);

picker.onchange = async () => {
  await add([...picker.files]);
  picker.value = "";
};

const hasFiles = (event) => event.dataTransfer?.types.includes("Files");

addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});

addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dropping"));

addEventListener("drop", async (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.remove("dropping");
  const found = [...event.dataTransfer.items].map((item) => {
    const entry = item.webkitGetAsEntry();
    return entry ? filesOf(entry) : [item.getAsFile()].filter(Boolean);
  });
  add((await Promise.all(found)).flat());
});

addEventListener("keydown", ({ key }) => {
  if (key === "Escape" && asked && !document.querySelector("dialog[open]")) cancel();
});
