// The Parallel routes tab: the chosen flow, the stepper, and the damping sliders.

import * as busy from "./busy.js";
import { element, same, send } from "./dash.js";
import * as desk from "./desk.js";
import * as map from "./map.js";

const MOST_DAMPING = 100;
const LEAST_ON_SLIDER = 0.1;

let shown = null;
let choice = {};
let drawnKeys = null;

function choose(changes) {
  const own = choice.revision === shown.revision ? choice : { train: choice.train };
  choice = { ...own, revision: shown.revision, ...changes };
  send("parallel-choice", choice);
}

export const pickFlow = (train) => choose({ train, step: shown.step === null ? null : 0 });
export const stepTo = (step) => choose({ step });

export function stepBy(change) {
  const now = (choice.revision === shown.revision ? choice.step : null) ?? shown.rounds;
  stepTo(Math.min(Math.max(now + change, 0), shown.rounds));
}

export function show(answer) {
  if (!desk.isLatest(answer)) return;
  shown = answer;
  map.mark(answer.marks);
  map.highlight(answer.highlight ?? { chosen: [], former: [] });
  drawSliders(answer.sliders ?? { title: "No train has to move.", routes: [] });
  document.getElementById("round-count").textContent = `Round ${answer.step} of ${answer.rounds}`;
  requestAnimationFrame(() =>
    document.querySelector(".rounds [aria-current=true]")?.scrollIntoView({ block: "nearest" }),
  );
  busy.answered(answer);
  if (answer.isFinal === false) choose({ isPatient: true });
}

function setDamping(key, value) {
  const others = Object.entries(desk.scenario().damping).filter(([route]) => route !== key);
  desk.change({ damping: Object.fromEntries(value === null ? others : [...others, [key, value]]) });
}

/** The slider is logarithmic: halving and doubling are steps of one size. */
function slider({ key, name }) {
  const [min, max] = [LEAST_ON_SLIDER, MOST_DAMPING].map(Math.log10);
  const ariaLabel = `${name}: damping`;
  const range = element("input", { type: "range", min, max, step: 0.02, ariaLabel });
  const box = element("input", { type: "number", step: "any", ariaLabel: `${ariaLabel}, typed` });
  const restore = element("button", { className: "link anchor", onclick: () => setDamping(key, null) }, "restore");
  range.oninput = () => (box.value = Number((10 ** range.valueAsNumber).toPrecision(3)));
  box.oninput = () => box.setCustomValidity("");
  range.onchange = box.onchange = () => {
    const value = box.valueAsNumber;
    const fault = `Damping multiplies a length, so it must be above 0. The method allows up to ${MOST_DAMPING}.`;
    box.setCustomValidity(value > 0 && value <= MOST_DAMPING ? "" : fault);
    if (box.reportValidity()) setDamping(key, value);
  };
  const words = element("div", {}, element("b", {}, `${name} `), element("span", {}));
  const source = element("div", { className: "source" }, element("small", {}), restore);
  return element("div", { className: "damper" }, words, range, box, source);
}

/** Sliders are kept while the routes are the same, so that one in use keeps the focus. */
function drawSliders({ title, routes }) {
  const panel = document.getElementById("dampers");
  const keys = [title, ...routes.map(({ key, name }) => [key, name])];
  if (!same(keys, drawnKeys)) panel.replaceChildren(element("p", {}, title), ...routes.map(slider));
  drawnKeys = keys;
  panel.querySelectorAll(".damper").forEach((row, index) => {
    const { key, via, damping, source } = routes[index];
    const [range, box] = row.querySelectorAll("input");
    if (!range.matches(":active")) range.value = Math.log10(damping);
    box.value = Number(damping.toPrecision(3));
    box.setCustomValidity("");
    row.querySelector("span").textContent = via;
    row.querySelector("small").textContent = source || "from the principles";
    row.querySelector("button").hidden = !Object.hasOwn(desk.scenario().damping, key);
  });
}
