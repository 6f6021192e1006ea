// What this browser tab is working on: a case, its scenario, unsaved edits, and their histories.
// Changes happen here, in order, so that a quick second click never builds on a stale state.

import { same, send } from "./dash.js";
import { tell } from "./dialogs.js";

const STORAGE_KEY = "turnout.desk";
const FORMAT = 1;
const BURST_MS = 150;
const MOST_UNDO = 200;

export const uniqueId = () => crypto.getRandomValues(new Uint32Array(3)).join("-");

/** Names this tab's work on the server. A duplicated tab gets a name of its own. */
export const tab = uniqueId();

/** Emits "case" when a case has arrived, "change" when there is something new to show, and "ask" when the server is to hear of it. */
export const events = new EventTarget();

/** What the server says of the open case; null until it has. */
export let facts = null;

/** The scenario with nothing changed, as the server gives it. */
export let defaults = null;

let saved = null;
let revision = 0;
let [changedAt, resting] = [-Infinity, null];
let arriving = null;

const steps = (present) => ({ past: [], present, future: [] });
const history = () => (saved.histories[saved.case] ??= steps(defaults));
const draft = () => (saved.drafts[saved.case] ??= steps([]));
const plan = () => (saved.plan ??= steps({}));
const undoable = () => (isEditing() ? draft() : isDrilling() ? plan() : history());
const untouched = () => (isEditing() ? [] : isDrilling() ? {} : defaults);

export const workspace = () => saved.workspace;
export const isEditing = () => saved.workspace === "data";
export const isDrilling = () => saved.workspace === "drills";
export const drill = () => ({ ...saved.drill, decisions: plan().present });
export const scenario = () => ({ ...defaults, ...history().present });
export const tableEdits = () => draft().present;
export const hasUnsavedEdits = () => Object.values(saved?.drafts ?? {}).some(({ present }) => present.length);
export const closures = () => scenario().closures ?? facts.closures;
export const isLatest = (request) => request.revision === revision;

/** The saved scenario that the one on screen came from, if any. */
export const origin = () => history().origin;

export function request() {
  const edits = isEditing() ? tableEdits() : undefined;
  return { tab, revision, case: saved.case, version: facts?.version, scenario: scenario(), edits, drill: isDrilling() ? drill() : undefined };
}

export function start({ opening, cases, workspaces, ...rest }, linked) {
  defaults = rest.defaults;
  saved = restore() ?? { format: FORMAT, histories: {}, drafts: {} };
  // A server started with another case means the user wants that one, not the last one seen.
  const isOffered = (wanted) => cases.some(([id]) => id === wanted);
  if (saved.opening === opening && !isOffered(saved.case)) tell("The case is gone", "It has been deleted in another tab.");
  if (saved.opening !== opening || !isOffered(saved.case)) saved.case = opening;
  for (const id of Object.keys(saved.drafts)) if (!isOffered(id)) delete saved.drafts[id];
  if (linked || !workspaces.includes(saved.workspace)) saved.workspace = workspaces[0];
  saved.opening = opening;
  linked ? openScenario(linked, cases) : openCase(saved.case, cases);
}

export const casePicked = (id) => id === saved.case || openCase(id);

/** Opens a case: its newest version, unless there are unsaved edits to an earlier one. */
export function openCase(id, cases = null) {
  const picker = document.getElementById("case-picker");
  [saved.case, facts, revision] = [id, null, revision + 1];
  if (cases) picker.replaceChildren(...cases.map(([value, label]) => new Option(label, value)));
  picker.value = id;
  showWorkspace();
  store();
  send("case-id", { case: id, version: tableEdits().length ? draft().version : null, revision });
}

export function openScenario(stored, cases) {
  arriving = stored;
  openCase(stored.case, cases);
}

export function caseArrived(arrived) {
  if (arrived.case !== saved.case) return;
  document.body.classList.toggle("broken", Boolean(arrived.broken));
  if (arrived.broken) return;
  facts = arrived;
  // Edits name rows by their place in one version, and mean nothing in another.
  if (draft().version !== facts.version) saved.drafts[saved.case] = { ...steps([]), version: facts.version };
  if (arriving?.case === saved.case) {
    advance(history(), tidy(arriving.scenario));
    history().origin = arriving;
  }
  arriving = null;
  if (facts.onlyFor && !isEditing() && saved.landed !== saved.case) saved.workspace = facts.onlyFor;
  saved.landed = saved.case;
  showWorkspace();
  events.dispatchEvent(new Event("case"));
  publish();
}

/** Opens the case that edits were saved into. The scenario comes along. */
export function editsSaved(id, cases) {
  delete saved.drafts[saved.case];
  saved.histories[id] ??= steps(scenario());
  openCase(id, cases);
}

export function setOrigin(stored) {
  history().origin = stored;
  store();
  events.dispatchEvent(new Event("saved"));
}

export const differsFromOrigin = () => !same(scenario(), tidy(origin().scenario));

export function visit(name) {
  saved.workspace = name;
  showWorkspace();
  facts ? publish() : store();
}

/** Replaces some of the scenario's fields, as one step that can be undone. */
export function change(fields) {
  // An option that was taken for one incident is no answer to another.
  const isNews = (name) => name in fields && !same(fields[name] ?? null, (name === "closures" ? closures() : scenario()[name]) ?? null);
  if (facts && !fields.pins && ["closures", "restrictions", "late_trains", "now"].some(isNews)) {
    fields = { ...fields, pins: scenario().pins.filter((pin) => !pin.adopted) };
  }
  if (facts && advance(history(), tidy({ ...scenario(), ...fields }))) publish();
}

/** Sets some fields of a section such as "yard". Those that are null or empty are taken back. */
export function changeSection(section, fields) {
  const isSet = (value) => value !== null && (typeof value !== "object" || Object.keys(value).length);
  const entries = Object.entries({ ...scenario()[section], ...fields });
  change({ [section]: Object.fromEntries(entries.filter(([, value]) => isSet(value))) });
}

export function editTables(...edits) {
  if (facts && advance(draft(), [...tableEdits(), ...edits])) publish();
}

/** Opens an attempt at a drill with an empty history, or with null goes back to the list. */
export function startDrill(attempt) {
  [saved.drill, saved.plan] = [{}, steps({})];
  changeDrill({ attempt });
}

/** Changes what is looked at in a drill and, as a step that can be undone, what is decided. */
export function changeDrill(fields = {}, decisions = plan().present) {
  saved.drill = { ...saved.drill, ...fields };
  advance(plan(), decisions);
  facts && isDrilling() ? publish() : store();
}

export const reset = () => facts && advance(undoable(), untouched()) && publish();
export const undo = () => travel(undoable().past, undoable().future);
export const redo = () => travel(undoable().future, undoable().past);

/** One spelling for each scenario, so that equal ones compare as equal. */
function tidy(fields) {
  const isOwn = same(fields.closures, facts.closures);
  return { ...defaults, ...fields, closures: isOwn ? null : fields.closures };
}

function advance(record, next) {
  if (same(next, record.present)) return false;
  const past = [...record.past, record.present].slice(-MOST_UNDO);
  return Object.assign(record, { past, present: next, future: [] });
}

function travel(from, to) {
  if (!facts || !from.length) return;
  to.push(undoable().present);
  undoable().present = from.pop();
  publish();
}

function publish() {
  const { past, present, future } = undoable();
  revision += 1;
  askWhenAtRest();
  store();
  document.getElementById("undo").disabled = !past.length;
  document.getElementById("redo").disabled = !future.length;
  document.getElementById("reset").disabled = same(present, untouched());
  events.dispatchEvent(new Event("change"));
}

/** A change is sent at once; but of a burst, as from a held key, only the first and the last are. */
function askWhenAtRest() {
  const ask = () => facts && events.dispatchEvent(new Event("ask"));
  const isBurst = performance.now() - changedAt < BURST_MS;
  changedAt = performance.now();
  clearTimeout(resting);
  isBurst ? (resting = setTimeout(ask, BURST_MS)) : ask();
}

function showWorkspace() {
  if (document.body.dataset.showing !== saved.workspace) Object.assign(document.body.dataset, { showing: saved.workspace, enlarged: "" });
  for (const part of document.querySelectorAll("[data-workspace]")) {
    part.toggleAttribute("data-current", part.dataset.workspace === saved.workspace);
    if (part.matches("nav button")) part.ariaCurrent = part.dataset.workspace === saved.workspace ? "page" : null;
  }
}

function restore() {
  try {
    const found = JSON.parse(sessionStorage.getItem(STORAGE_KEY));
    return found?.format === FORMAT ? found : null;
  } catch {
    return null;
  }
}

function store() {
  // Where the browser has no room for the histories, the present states alone are kept.
  const withoutHistory = (key, value) => (key === "past" || key === "future" ? [] : value);
  for (const replacer of [null, withoutHistory]) {
    try {
      return sessionStorage.setItem(STORAGE_KEY, JSON.stringify(saved, replacer));
    } catch (error) {
      console.warn("The browser would not keep the work for a reload.", error);
    }
  }
}
