// The time slider: moves the trains over the map and a line over the charts. It never changes the scenario.

import * as desk from "../desk.js";
import { run } from "../frame/actions.js";
import * as choices from "../frame/choices.js";
import * as map from "../map.js";
import { Bar } from "./movement-bar.js";
import { TrainCanvas } from "./movement-canvas.js";
import { showLine } from "./movement-line.js";
import { notesOf, shownAt } from "./movement-phases.js";
import { positionsAt, unpack, wordsOn } from "./movement-trains.js";
import { pick } from "./selection.js";

/**
 * @typedef {object} Movement
 * @property {[number, number] | null} span Null for a plan that is not on the clock.
 * @property {number | null} now
 * @property {string[]} stations
 * @property {number[][]} routes
 * @property {import("./movement-trains.js").Sent[]} trains
 * @property {number} leftOut
 * @property {import("./movement-phases.js").Phase[]} phases
 */

/** A frame that comes late, as after the window was hidden, does not make the trains jump. */
const LONGEST_FRAME_MS = 250;

/** @type {Movement | null} */
let plan = null;
/** @type {import("./movement-trains.js").Train[]} */
let trains = [];
/** @type {TrainCanvas | null} */
let canvas = null;
/**
 * The time looked at, in seconds. Null while the slider rests at "now".
 * @type {number | null}
 */
let looked = null;
/** The frame that is asked for while playing, or 0. */
let playing = 0;
let phasesShown = "";
/** The scenario that the plan is for, or nothing once that has changed. */
let planned = "";

const bar = new Bar(/** @type {HTMLElement} */ (document.getElementById("movement")), { seek, toggle, rest });
const time = () => looked ?? plan?.now ?? plan?.span?.[0] ?? 0;

/** @param {Movement} sent */
export function show(sent) {
  if (desk.workspace() !== "repath") return;
  const keepsTime = sent.span && sent.now === plan?.now && looked !== null && sent.span[0] <= looked && looked <= sent.span[1];
  [plan, trains, phasesShown, planned] = [sent, unpack(sent), "", JSON.stringify(desk.scenario())];
  if (sent.span) bar.describe(sent.span, sent);
  const hasFailure = trains.some(({ states }) => states.some(([, state]) => state === "failed"));
  map.showKeys({ "is-failed": hasFailure });
  if (keepsTime) draw();
  else rest();
}

/** @returns {{name: string, state: string, x: number, y: number}[]} The trains in view, and where they are in the window. */
export function onScreen() {
  const { left, top } = canvas?.cy.container().getBoundingClientRect() ?? {};
  return canvas?.markers.map(({ x, y, position }) => ({ name: position.train.name, state: position.state, x: left + x, y: top + y })) ?? [];
}

/** @param {number} wanted */
function seek(wanted) {
  if (!plan?.span) return;
  pause();
  looked = Math.min(Math.max(wanted, plan.span[0]), plan.span[1]);
  draw();
}

function rest() {
  pause();
  looked = null;
  draw();
}

function pause() {
  cancelAnimationFrame(playing);
  playing = 0;
}

function toggle() {
  if (playing || !plan?.span) return seek(time());
  if (time() >= plan.span[1]) looked = plan.span[0];
  let before = performance.now();
  playing = requestAnimationFrame(function advance(at) {
    const end = plan?.span?.[1] ?? 0;
    looked = Math.min(time() + (bar.speed * Math.min(Math.max(at - before, 0), LONGEST_FRAME_MS)) / 1000, end);
    [before, playing] = [at, looked < end ? requestAnimationFrame(advance) : 0];
    draw();
  });
}

function draw() {
  const [network, isShown] = [map.shown(), Boolean(plan?.span) && desk.workspace() === "repath"];
  if (canvas && !(isShown && canvas.atlas === network?.atlas)) {
    canvas.close();
    canvas = null;
    network?.coverWith(null);
  }
  if (isShown && network && !canvas) {
    canvas = new TrainCanvas(network);
    network.coverWith({ at: trainAt, lanePx: () => canvas?.lanePx });
  }
  const picked = /** @type {{train?: string} | undefined} */ (choices.current().picked);
  canvas?.show(positionsAt(trains, time()), picked?.train);
  bar.place.inert = !isShown;
  if (isShown) bar.show(time(), playing > 0, looked === null);
  showLine(isShown && looked !== null ? looked / 60 : null);
  drawPhases(isShown ? (plan?.phases ?? []) : []);
}

/** @param {import("./movement-phases.js").Phase[]} phases */
function drawPhases(phases) {
  const key = [Boolean(planned), looked === null, ...phases.map(({ since, until }) => Number(time() >= since) + Number(time() >= until))].join();
  if (key === phasesShown) return;
  phasesShown = key;
  const { restrictions, open } = shownAt(phases, time(), looked === null);
  // A closure that has just been made shows at once, whatever the last plan said of its place.
  map.showPhases({ restrictions, open: planned ? open : [], notes: notesOf(phases), kinds: phases.map(({ mark }) => mark) });
}

/**
 * @param {{x: number, y: number}} point
 * @returns {{title: string, lines: string[], tap: () => void, menu: () => void} | undefined}
 */
function trainAt(point) {
  const [position, atlas] = [canvas?.at(point), canvas?.atlas];
  if (!position) return undefined;
  const train = position.train.name;
  const lines = wordsOn(position, (station) => atlas?.places.get(station).label);
  return { title: train, lines, tap: () => pick({ train }), menu: () => run(["incident/facts.askAboutTrain", train]) };
}

desk.events.addEventListener("case", () => {
  [plan, trains] = [null, []];
  rest();
});
desk.events.addEventListener("change", () => {
  if (desk.workspace() !== "repath") pause();
  if (planned !== JSON.stringify(desk.scenario())) planned = "";
  draw();
});
map.events.addEventListener("ready", () => {
  phasesShown = "";
  draw();
});
choices.events.addEventListener("change", draw);
