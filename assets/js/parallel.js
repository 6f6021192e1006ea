// The Parallel routes tab: the chosen flow, the stepper, and the damping sliders.

import * as busy from "./busy.js";
import { optionMounted } from "./controls.js";
import { element, same, send } from "./dash.js";
import * as desk from "./desk.js";
import * as map from "./map.js";
import { patience } from "./searching.js";
import { slider } from "./slider.js";

const MOST_DAMPING = 100;
const LEAST_ON_SLIDER = 0.1;
const OUT_OF_RANGE = `Damping multiplies a length, so it must be above 0. The method allows up to ${MOST_DAMPING}.`;

let shown = null;
let choice = {};
let [drawnKeys, dampers] = [null, []];

function choose(changes) {
  const own = choice.revision === shown.revision ? choice : { train: choice.train };
  choice = { ...own, revision: shown.revision, ...changes };
  send("parallel-choice", choice);
}

const { search, searched } = patience("parallel", () => choose({ isPatient: true }));
export { searched };

export const pickFlow = (train) => choose({ train, step: shown.step === null ? null : 0 });
export const stepTo = (step) => choose({ step });

export function stepBy(change) {
  const now = (choice.revision === shown.revision ? choice.step : null) ?? shown.rounds;
  stepTo(Math.min(Math.max(now + change, 0), shown.rounds));
}

export function show(answer) {
  if (!desk.isLatest(answer)) return;
  shown = answer;
  optionMounted("whole");
  map.mark(answer.marks);
  map.highlight(answer.highlight ?? { chosen: [], former: [] });
  drawSliders(answer.sliders ?? { title: "No train has to move.", routes: [] });
  document.getElementById("round-count").textContent = answer.rounds ? `Round ${answer.step ?? answer.rounds} of ${answer.rounds}` : "";
  requestAnimationFrame(() =>
    document.querySelector(".rounds [aria-current=true]")?.scrollIntoView({ block: "nearest" }),
  );
  busy.answered(answer);
  if (answer.isFinal === false) search();
}

function setDamping(key, value) {
  const others = Object.entries(desk.scenario().damping).filter(([route]) => route !== key);
  desk.change({ damping: Object.fromEntries(value === null ? others : [...others, [key, value]]) });
}

function damper({ key, name }) {
  const control = slider(`${name}: damping`, {
    min: LEAST_ON_SLIDER,
    max: MOST_DAMPING,
    isLogarithmic: true,
    fault: (value) => !(value > 0 && value <= MOST_DAMPING) && OUT_OF_RANGE,
    set: (value) => setDamping(key, value),
  });
  const [via, origin] = [element("span", {}), element("small", {})];
  const restore = element("button", { className: "link anchor", onclick: () => setDamping(key, null) }, "restore");
  const words = element("div", {}, element("b", {}, `${name} `), via);
  const source = element("div", { className: "source" }, origin, restore);
  return {
    row: element("div", { className: "slide" }, words, ...control.parts, source),
    show(route) {
      control.show(route.damping);
      [via.textContent, origin.textContent] = [route.via, route.source || "from the principles"];
      restore.hidden = !Object.hasOwn(desk.scenario().damping, key);
    },
  };
}

/** Sliders are kept while the routes are the same, so that one in use keeps the focus. */
function drawSliders({ title, routes }) {
  const keys = [title, ...routes.map(({ key, name }) => [key, name])];
  if (!same(keys, drawnKeys)) {
    [drawnKeys, dampers] = [keys, routes.map(damper)];
    const rows = dampers.map(({ row }) => row);
    document.getElementById("dampers").replaceChildren(element("p", {}, title), ...rows);
  }
  dampers.forEach(({ show }, index) => show(routes[index]));
}
