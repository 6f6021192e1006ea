// The tour of the main job. It has a strip of its own below the page, so it covers nothing.

import { element } from "./dash.js";
import * as desk from "./desk.js";

const SEEN_KEY = "turnout.tour";
// Each step's name is also what assets/css/drills.css outlines.
const STEPS = [
  ["map", "Close a line.", "Click any segment on the map to close it, and again to reopen it. Undo takes back any change."],
  ["answer", "Read the answer.", "On the right is what each train does, what that costs, and why. Click a train to see its way."],
  ["costs", "Test the costs.", "Drag a slider on the left to see whether the plan holds when costs turn out otherwise."],
  ["options", "Show the choices.", "The Options tab sets different answers side by side, and makes a briefing of them."],
];

const strip = element("aside", { id: "tour", ariaLabel: "Tour", ariaLive: "polite" });
let closuresAtStart = null;

export const offer = () => localStorage.getItem(SEEN_KEY) || show(0);

export function restart() {
  desk.visit("repath");
  show(0);
}

function show(index) {
  const [name, title, words] = STEPS[index];
  const button = (label, onclick, style = "") => element("button", { className: `button ${style}`, onclick }, label);
  const isLast = index === STEPS.length - 1;
  const onward = button(isLast ? "Open Options" : "Next", () => (isLast ? end("options") : show(index + 1)), "primary");
  const hadFocus = strip.contains(document.activeElement);
  strip.replaceChildren(
    element("small", {}, `${index + 1} of ${STEPS.length}`),
    element("p", {}, element("b", {}, `${title} `), words),
    index ? button("Back", () => show(index - 1)) : "",
    onward,
    button("End the tour", () => end()),
  );
  document.body.append(strip);
  if (hadFocus) onward.focus();
  document.body.dataset.tour = name;
  closuresAtStart = desk.facts && JSON.stringify(desk.closures());
}

function end(workspace) {
  localStorage.setItem(SEEN_KEY, "seen");
  strip.remove();
  delete document.body.dataset.tour;
  if (workspace) desk.visit(workspace);
}

desk.events.addEventListener("case", () => (closuresAtStart = JSON.stringify(desk.closures())));

// Doing what a step says moves the tour on.
desk.events.addEventListener("change", () => {
  const { tour } = document.body.dataset;
  if (tour === "map" && closuresAtStart !== JSON.stringify(desk.closures())) show(1);
  if (tour === "options" && desk.workspace() === "options") end();
});
