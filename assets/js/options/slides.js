// Presenting the options, one screen at a time.

import * as desk from "../desk.js";
import { choose } from "../frame/choices.js";
import { isReady } from "./options.js";
import { askWriter } from "./writer.js";

/** @type {Record<string, number>} */
const STEPS = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, " ": 1, Enter: 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1, Home: -99, End: 99 };

const slides = () => /** @type {HTMLElement} */ (document.getElementById("slides"));
let slide = 0;

/** Fills the window with the first slide. */
export async function present() {
  if (!isReady() || !(await askWriter("Start"))) return;
  setPresenting(true);
  slides().focus();
  go(-slide);
}

/** @param {boolean} isOn */
function setPresenting(isOn) {
  document.body.classList.toggle("presenting", isOn);
  choose("isPresenting", isOn);
}

/** @param {number} steps */
function go(steps) {
  slide = Math.max(0, Math.min(slide + steps, slides().children.length - 1));
  slides().style.setProperty("--slide", `${slide}`);
}

// The slides lapse with their scenario, as after an undo.
desk.events.addEventListener("change", () => document.body.classList.remove("presenting"));

addEventListener("keydown", (event) => {
  if (!document.body.matches(".presenting") || !(event.key === "Escape" || event.key in STEPS)) return;
  event.preventDefault();
  if (event.key === "Escape") setPresenting(false);
  else go(STEPS[event.key]);
});

addEventListener("click", ({ target }) => {
  if (!(target instanceof Element && target.closest("#slides"))) return;
  if (target.closest("footer")) setPresenting(false);
  else go(1);
});
