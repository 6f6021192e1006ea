// The Options tab: saved scenarios beside the proposals, the briefings, and presenting.

import * as busy from "./busy.js";
import { afterPaint, same, send } from "./dash.js";
import * as desk from "./desk.js";
import { ask, tell } from "./dialogs.js";
import { download, offerChoice } from "./exports.js";
import { call } from "./server.js";

const STORAGE_KEY = "turnout.compared";
const STEPS = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, " ": 1, Enter: 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1, Home: -99, End: 99 };

/** The saved scenarios that are set beside the proposals, by case. */
const compared = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "{}");
let shown = null;
let decisions = [];
let slide = null;

const own = () => compared[desk.facts.case] ?? [];
const isReady = () => shown && !shown.failed && desk.isLatest(shown);

offerChoice(() => ({ saved: own() }));

export function show(answer) {
  if (!desk.isLatest(answer)) return;
  if (!same(answer.saved, own())) return compare(own());
  ({ decisions, ...shown } = answer);
  busy.answered(answer);
  afterPaint(() => send("options-drawn", { ...shown }));
}

function compare(scenarios) {
  compared[desk.facts.case] = scenarios;
  sessionStorage.setItem(STORAGE_KEY, JSON.stringify(compared));
  send("options-choice", { ...compared });
}

export async function add() {
  // A case that is served from files is saved as a copy, under the name of its version.
  const isOwn = (stored) => [desk.facts.case, desk.facts.version].includes(stored.case);
  const saved = (await call("GET", "/_scenarios"))?.saved.filter(isOwn);
  if (!saved) return;
  if (!saved.length) return tell("Nothing is saved for this case", "Save a scenario with the Scenarios button, and it can be added here.");
  const fields = [{ name: "index", label: "Scenario", options: saved.map(({ name }, index) => [index, name]) }];
  const answer = await ask("Add a saved scenario", { words: "Its plan is priced on the costs in use now.", fields, action: "Add" });
  if (!answer) return;
  const { name, scenario } = saved[answer.index];
  compare([...own().filter((other) => other.name !== name), { name, scenario }]);
}

export const remove = (name) => compare(own().filter((other) => other.name !== name));

/** Makes an option the plan: its decisions become pins, which one undo takes back. */
export function use(index) {
  if (!isReady()) return;
  const chosen = decisions[index];
  desk.visit("repath");
  desk.change({ closures: null, ...chosen });
}

export const brief = async (suffix) =>
  isReady() && download(await call("POST", `/_exports/briefing.${suffix}`, shown), "briefing", suffix);

export function present() {
  if (!isReady()) return;
  send("options-slides", { ...shown });
  document.body.classList.add("presenting");
  document.getElementById("slides").focus();
  go((slide = 0));
}

function go(steps) {
  const slides = document.getElementById("slides");
  slide = Math.max(0, Math.min(slide + steps, slides.children.length - 1));
  slides.style.setProperty("--slide", slide);
}

function leave() {
  slide = null;
  document.body.classList.remove("presenting");
  send("options-slides", null);
}

addEventListener("keydown", (event) => {
  if (slide === null || !(event.key === "Escape" || event.key in STEPS)) return;
  event.preventDefault();
  event.key === "Escape" ? leave() : go(STEPS[event.key]);
});

addEventListener("click", ({ target }) => target.closest("#slides") && (target.closest("footer") ? leave() : go(1)));
