// What this browser tab is working on: a case, a scenario, and the scenario's history.
// Edits happen here, in order, so that a quick second click never builds on a stale scenario.

import { same, send, setProps } from "./dash.js";

const STORAGE_KEY = "turnout.desk";
const FORMAT = 1;
const MOST_UNDO = 200;
const UNTOUCHED = {
  format: 1,
  closures: null,
  w_high: 0,
  w_low: 0,
  expand: 1,
  expand_by_cost: {},
  costs: {},
  pins: [],
  move_any: false,
};

/** Names this tab's work on the server. A duplicated tab gets a name of its own. */
export const tab = crypto.getRandomValues(new Uint32Array(4)).join("-");

/** Emits "case" when a case has arrived, and "change" when there is a new scenario to show. */
export const events = new EventTarget();

/** What the server says of the open case; null until it has. */
export let facts = null;

let saved = null;
let revision = 0;

const history = () => (saved.histories[saved.case] ??= { past: [], present: UNTOUCHED, future: [] });
export const scenario = () => history().present;
export const closures = () => scenario().closures ?? facts.closures;
export const workspace = () => saved.workspace;
export const isLatest = (request) => request.revision === revision;
export const request = () => ({ tab, revision, case: saved.case, scenario: scenario() });

export function start({ opening, cases, workspaces }) {
  saved = restore() ?? { format: FORMAT, histories: {} };
  // A server started with another case means the user wants that one, not the last one seen.
  if (saved.opening !== opening || !cases.includes(saved.case)) saved.case = opening;
  if (!workspaces.includes(saved.workspace)) saved.workspace = workspaces[0];
  saved.opening = opening;
  showWorkspace();
  setProps("case-picker", { value: saved.case });
}

export function openCase(id) {
  saved.case = id;
  facts = null;
  revision += 1;
  store();
  send("case-id", id);
}

export function caseArrived(arrived) {
  if (arrived.id !== saved.case) return;
  document.body.classList.toggle("broken", Boolean(arrived.broken));
  if (arrived.broken) return;
  facts = arrived;
  events.dispatchEvent(new Event("case"));
  publish();
}

export function visit(name) {
  saved.workspace = name;
  showWorkspace();
  facts ? publish() : store();
}

/** Replaces some of the scenario's fields, as one step that can be undone. */
export function change(fields) {
  if (!facts) return;
  const steps = history();
  const next = { ...steps.present, ...fields };
  if (same(next.closures, facts.closures)) next.closures = null;
  if (same(next, steps.present)) return;
  steps.past = [...steps.past, steps.present].slice(-MOST_UNDO);
  Object.assign(steps, { present: next, future: [] });
  publish();
}

export const reset = () => change(UNTOUCHED);
export const undo = () => travel(history().past, history().future);
export const redo = () => travel(history().future, history().past);

function travel(from, to) {
  if (!facts || !from.length) return;
  to.push(scenario());
  history().present = from.pop();
  publish();
}

function publish() {
  revision += 1;
  send(`${saved.workspace}-request`, request());
  store();
  document.getElementById("undo").disabled = !history().past.length;
  document.getElementById("redo").disabled = !history().future.length;
  document.getElementById("reset").disabled = same(scenario(), UNTOUCHED);
  events.dispatchEvent(new Event("change"));
}

function showWorkspace() {
  document.body.dataset.showing = saved.workspace;
  for (const part of document.querySelectorAll("[data-workspace]")) {
    part.toggleAttribute("data-current", part.dataset.workspace === saved.workspace);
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
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(saved));
  } catch (error) {
    console.warn("The browser would not keep the scenario for a reload.", error);
  }
}
