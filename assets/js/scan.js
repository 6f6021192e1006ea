// The Weak spots view: starting, watching and stopping the scan, and opening what it finds.

import { element, whenFound } from "./dash.js";
import * as desk from "./desk.js";
import { choose } from "./frame/choices.js";
import * as map from "./map.js";
import { accepted, attempt } from "./server.js";

const LOOK_EVERY_MS = 700;
let timer = null;
let asked = 0;

const isOpen = () => desk.workspace() === "repath" && document.querySelector("#view :checked")?.value === "scan";

export async function attend(action = "look") {
  clearTimeout(timer);
  if (!desk.facts || !isOpen()) return map.heat(null);
  const turn = ++asked;
  const state = await accepted(await attempt("POST", `/_scan/${action}`, desk.request(), { isQuiet: true }));
  if (!state || turn !== asked || !isOpen()) return;
  await whenFound(() => document.getElementById("weak-spots"));
  draw(state);
  map.heat(state.done ? state.heat : null);
  if (state.isRunning) timer = setTimeout(attend, LOOK_EVERY_MS);
}

function open({ closed }) {
  choose("view", "flows");
  desk.change({ closures: closed.map((segment) => ({ segment, capacity: 0 })), pins: [] });
  map.reveal(closed.map((segment) => `segment:${segment}`));
}

function draw(state) {
  const { isRunning, isThrough, hasPairs, done, trials, spots, fault, footnote = "" } = state;
  const button = (label, action) => element("button", { className: "button", onclick: () => attend(action) }, label);
  const next = isThrough ? !hasPairs && button("Try pairs among the worst", "pairs") : button(done ? "Go on" : "Scan the network", "start");
  const count = trials ? `${done.toLocaleString()} of ${trials.toLocaleString()} tried.` : "";
  const about = done ? "Click one to open that incident." : "Closes each used stretch in turn, with nothing else closed.";
  const bar = element("progress", trials ? { value: done, max: trials } : {});
  const tools = [isRunning ? button("Stop the scan", "stop") : next, isRunning && bar, element("span", { role: "status" }, fault || `${count} ${about} ${footnote}`.trim())];

  const cells = (tag, ...values) => values.map((value) => element(tag, {}, value));
  const line = (spot) => {
    const name = element("button", { className: "button link" }, spot.name);
    return element("tr", { onclick: () => open(spot) }, ...cells("td", name, spot.cost, spot.cancelled, spot.diverted));
  };
  const head = element("thead", {}, element("tr", {}, ...cells("th", "If closed", `Added ${state.currency || "cost"}`, "Cancelled", "Diverted")));
  const table = element("table", { className: "plain number-2 number-3 number-4" }, head, element("tbody", {}, ...spots.map(line)));

  const [panel, list] = document.getElementById("weak-spots").children;
  // A button that is replaced between press and release would lose the click.
  if (isRunning && panel.querySelector("progress")) {
    panel.children[1].replaceWith(bar);
    panel.lastChild.replaceWith(tools[2]);
  } else {
    panel.replaceChildren(...tools.filter(Boolean));
  }
  list.replaceChildren(...(spots.length ? [table] : []));
}

export const viewChanged = () => requestAnimationFrame(() => attend());

desk.events.addEventListener("change", viewChanged);
