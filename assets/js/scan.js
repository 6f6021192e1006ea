// The Weak spots view: starting, watching and stopping the scan or the contingency book, and opening what it finds.

import { nextStep, statusWords } from "./book/status.js";
import { element, whenFound } from "./dash.js";
import * as desk from "./desk.js";
import { download } from "./exports.js";
import { choose } from "./frame/choices.js";
import * as map from "./map.js";
import { accepted, attempt, call } from "./server.js";

const LOOK_EVERY_MS = 700;
let timer = null;
let asked = 0;
let shown = "scan";

const buses = element("input", { type: "number", min: 0, max: 200, required: true, value: 10, onchange: () => buses.reportValidity() && attend() });
const busesField = element("label", {}, "Buses ", buses);
const request = () => ({ ...desk.request(), bookBuses: buses.valueAsNumber });

const isOpen = () => desk.workspace() === "repath" && document.querySelector("#view :checked")?.value === "scan";

export async function attend(action = "look") {
  clearTimeout(timer);
  if (!desk.facts || !isOpen()) return map.heat(null);
  const turn = ++asked;
  const state = await accepted(await attempt("POST", `/_${shown}/${action}`, request(), { isQuiet: true }));
  if (!state || turn !== asked || !isOpen()) return;
  await whenFound(() => document.getElementById("weak-spots"));
  if (shown === "book" && !state.hasTimetable) return show("scan");
  draw(state, shown === "book" ? bookView(state) : scanView(state));
  map.heat(state.done ? state.heat : null);
  if (state.isRunning) timer = setTimeout(attend, LOOK_EVERY_MS);
}

function show(name, action = "look") {
  shown = name;
  attend(action);
}

function open(incident, segments) {
  choose("view", "flows");
  desk.change({ ...incident, pins: [] });
  map.reveal(segments.map((segment) => `segment:${segment}`));
}

const button = (label, onclick, title = "") => element("button", { className: "button", onclick, title }, label);

function scanView({ isRunning, isThrough, hasPairs, hasTimetable, hasJourneys, done, trials, spots, fault, currency, footnote = "" }) {
  const step = (label, action) => button(label, () => attend(action));
  const next = isThrough ? !hasPairs && step("Try pairs among the worst", "pairs") : step(done ? "Go on" : "Scan the network", "start");
  const count = trials ? `${done.toLocaleString()} of ${trials.toLocaleString()} tried.` : "";
  const about = done ? "Click one to open that incident." : "Closes each used stretch in turn, with nothing else closed, and ranks by cost.";
  const book = hasTimetable && button("Contingency book", () => show("book"), "A printable plan for each stretch");
  const byPassengers =
    hasTimetable &&
    hasJourneys &&
    button("Rank by passengers’ minutes", () => show("book", "start"), "Also finds where one more turning place would save most. It takes a few minutes");
  return {
    tools: isRunning ? [step("Stop the scan", "stop")] : [next, byPassengers, book],
    status: fault || `${count} ${about} ${footnote}`.trim(),
    headings: ["If closed", `Added ${currency || "cost"}`, "Cancelled", "Diverted"],
    numbers: "number-2 number-3 number-4",
    rows: spots.map(({ name, cost, cancelled, diverted, closed }) => ({
      cells: [name, cost, cancelled, diverted],
      segments: closed,
      incident: { closures: closed.map((segment) => ({ segment, capacity: 0 })) },
    })),
  };
}

function bookView(state) {
  const { label, action } = nextStep(state);
  const save = async () => download(await call("POST", "/_book/file", request()), "contingency book", "html");
  const next = button(label, action === "file" ? save : () => attend(action));
  return {
    tools: state.isRunning ? [next] : [next, busesField, button("Rank by cost", () => show("scan"))],
    status: statusWords(state),
    finding: state.done === state.trials ? state.advice : "",
    headings: state.headings,
    numbers: "number-4 number-5",
    rows: state.pages,
  };
}

function draw({ isRunning, done, trials }, { tools, status, finding = "", headings, numbers, rows }) {
  const bar = element("progress", trials ? { value: done, max: trials } : {});
  const words = element("span", { role: "status" }, status);
  const cells = (tag, ...values) => values.map((value) => element(tag, {}, value));
  const line = ({ cells: [name, ...rest], incident, segments }) =>
    element("tr", { onclick: () => open(incident, segments) }, ...cells("td", element("button", { className: "button link" }, name), ...rest));
  const head = element("thead", {}, element("tr", {}, ...cells("th", ...headings)));
  const table = element("table", { className: `plain ${numbers}` }, head, element("tbody", {}, ...rows.map(line)));

  const [panel, list] = document.getElementById("weak-spots").children;
  const labels = tools.filter(Boolean).map((tool) => tool.textContent);
  const layout = `${shown} ${isRunning} ${labels}`;
  // A button that is replaced between press and release would lose the click.
  if (panel.dataset.layout === layout) {
    panel.querySelector("progress")?.replaceWith(bar);
    panel.lastChild.replaceWith(words);
  } else {
    panel.replaceChildren(...[...tools, isRunning && bar, words].filter(Boolean));
    panel.dataset.layout = layout;
  }
  list.replaceChildren(...[finding && element("p", { className: "finding" }, finding), rows.length && table].filter(Boolean));
}

export const viewChanged = () => requestAnimationFrame(() => attend());

desk.events.addEventListener("change", viewChanged);
