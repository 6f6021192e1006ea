// The main map: the open case's network, with its closures, its plan and what is picked out of it.

import { same } from "./dash.js";
import * as desk from "./desk.js";
import * as edits from "./edits.js";
import { around, core, frame } from "./map-frame.js";
import { Network, RESTRICTIONS, cytoscapeIn } from "./network.js";
import { call } from "./server.js";

const CLICKABLE_PX = 50;
const UNMARKED = { detours: {}, full: [], notes: {} };
const NO_PHASES = { restrictions: [], open: [], notes: {}, kinds: [] };

/**
 * Emits "ready" when a case is drawn, "menu" with the place whose menu is asked for,
 * and, while the case's tables are being edited, "tap" with the place and position clicked.
 */
export const events = new EventTarget();

const emit = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));

let network = null;
let marks = UNMARKED;
let workspace = null;
let heated = null;
let hadOrders = false;
let phases = NO_PHASES;

export const shown = () => network;
export const find = (place) => network?.find(place) ?? null;
export const restyle = () => network?.restyle();
export const zoom = (factor) => network?.zoom(factor);
export const fit = () => network?.keepFramed(() => frame(network.cy, network.atlas.stations));
export const picture = () => network?.picture();

/** Each station's id and name. */
export const stations = () => network?.atlas.stations.map(({ id, label }) => [edits.split(id)[1], label]) ?? [];

/** Says what a click on the map does, where that is not the usual. */
export const hint = (words) => (document.getElementById("map-hint").textContent = words);

export function onScreen(place) {
  const [found, box] = [find(place), network.cy.container().getBoundingClientRect()];
  const { x, y } = found.isEdge() ? found.renderedMidpoint() : found.renderedPosition();
  network.change();
  return { x: box.left + x, y: box.top + y };
}

desk.events.addEventListener("case", async () => {
  const { facts } = desk;
  network?.close();
  [network, marks, hadOrders, phases] = [null, UNMARKED, false, NO_PHASES];
  const drawing = await call("POST", "/_map", { case: facts.case, version: facts.version });
  const cy = drawing?.elements.length && (await cytoscapeIn(`map-of-${facts.case}-${facts.version}`, () => desk.facts !== facts));
  if (!cy) return;
  const onMenu = (place) => place && !desk.isEditing() && emit("menu", place);
  network = new Network(cy, drawing, { onTap, onMenu, notesOn });
  network.keepFramed(() => core(cy, network.atlas.stations));
  showKeys({ fast: network.atlas.segments.some(({ element }) => element.classes.includes("fast")) });
  showClosures();
  showMarks();
  showDoubts();
  emit("ready");
});

desk.events.addEventListener("change", () => {
  showClosures();
  if (workspace === desk.workspace()) return;
  [workspace, marks] = [desk.workspace(), UNMARKED];
  hint("");
  showMarks();
  showDoubts();
  highlight({ chosen: [], former: [] });
});

function notesOn(place) {
  const orders = marks.orders?.filter((entry) => entry.place === place) ?? [];
  return [...(phases.notes[place] ?? []), ...orders.map(({ words }) => `Trains: ${words}`), ...(marks.notes[place] ?? [])];
}

function onTap(place, position) {
  if (desk.isEditing()) emit("tap", { place, position });
  else if (place) place.startsWith("segment:") ? edits.toggle(place) : emit("menu", place);
}

function showClosures() {
  if (!network || !desk.facts) return;
  const closures = desk.isEditing() || heated ? [] : desk.closures();
  const placed = closures.map((closure) => ({ place: edits.placeOf(closure), capacity: closure.capacity }));
  network.showClosures(placed.filter(({ place }) => !phases.open.includes(place)));
  network.showRestrictions(heated ? [] : phases.restrictions);
  showKeys({ closed: placed.some(({ capacity }) => !capacity), limited: placed.some(({ capacity }) => capacity) });
  showKeys(Object.fromEntries(RESTRICTIONS.map((kind) => [kind, phases.kinds.includes(kind)])));
}

/** Shows the restrictions at some time, and hides the closures of the places that are open then. */
export function showPhases(latest) {
  if (same(phases, latest)) return;
  phases = latest;
  network?.change(showClosures);
}

/** Marks the links that may not exist: those given, or else all that the saved case has. */
export function showDoubts(places) {
  const doubted = places ?? network?.atlas.segments.filter(({ doubt }) => doubt).map(({ id }) => id) ?? [];
  network?.assign("doubted", doubted);
  showKeys({ doubted: doubted.length > 0 });
}

/** Says which of the legend's keys are in use. */
export function showKeys(keys) {
  for (const [key, isUsed] of Object.entries(keys)) document.querySelector(`.map-panel .legend .${key}`)?.toggleAttribute("data-present", isUsed);
}

/** Shows a plan. */
export function mark(latest) {
  marks = latest;
  showMarks();
}

function showMarks() {
  const { detours, full, orders, buses = [] } = heated ? UNMARKED : marks;
  showKeys({ detour: Object.keys(detours).length > 0, full: full.length > 0, bus: buses.length > 0 });
  network?.showBuses(buses);
  network?.change(() => {
    network.showDetours(detours);
    network.assign("full", full);
    network.showOrders(orders ?? []);
  });
  if (network && marks.orders && hadOrders !== orders?.length > 0) frameOrders(orders?.length > 0);
}

/** Moves in on the closures when trains are first held or turned, and out again when none are. */
function frameOrders(hasOrders) {
  hadOrders = hasOrders;
  if (network.isMoved) return;
  const { cy, atlas } = network;
  const trouble = desk.closures().length ? desk.closures().map(edits.placeOf) : marks.orders.slice(0, 2).map(({ place }) => place);
  const closed = atlas.stationsOf(hasOrders ? trouble : []);
  network.keepFramed(() => around(cy, atlas, closed));
}

/** Shows how weak each segment is, from 0 to 1, in place of the plan; or with null, the plan again. */
export function heat(shares) {
  if (!network || !(shares || heated)) return;
  heated = shares;
  document.body.classList.toggle("heated", Boolean(shares));
  network.cy.batch(() => network.assignBy("weak", "heat", shares ?? {}));
  showClosures();
  showMarks();
}

export function highlight({ chosen, former, badges = {}, keepsOthers = false }) {
  const isChosen = new Set(chosen);
  const others = Object.keys(marks.detours).filter((place) => !isChosen.has(place));
  network?.change(() => {
    network.showBadges(badges);
    network.assign("chosen", chosen);
    network.assign("former", former);
    network.assign("aside", chosen.length && !keepsOthers ? others : []);
  });
}

/** Highlights some places and makes sure that they can be seen. */
export function point(places) {
  highlight(places);
  reveal(places.chosen);
}

/** Moves the view only if some of the places are outside it, or too small to make out. */
export function reveal(places) {
  const wanted = network?.atlas.stationsOf(places) ?? [];
  if (!wanted.length) return;
  const { cy, atlas } = network;
  const { x1, x2, y1, y2 } = cy.extent();
  const isInside = ({ x, y }) => x1 < x && x < x2 && y1 < y && y < y2;
  const length = places.reduce((sum, place) => sum + (atlas.places.get(place)?.span ?? 0), 0);
  const usual = frame(cy, atlas.stations).zoom * Math.min(Math.max(1, atlas.stations.length / 200), 8);
  const close = frame(cy, wanted, Math.min(Math.max(usual, length && CLICKABLE_PX / length), cy.maxZoom()));
  if (!wanted.every(isInside) || close.zoom >= 2 * cy.zoom()) network.moveTo(close);
}

/** Draws stations and segments that are not saved yet, in place of those drawn before. */
export function sketch(elements) {
  if (!network || !(network.cy.elements(".sketch").remove().length || elements.length)) return;
  for (const { data, position } of elements) {
    const isDrawable = !find(data.id) && (position || (find(data.source) && find(data.target)));
    if (isDrawable) network.cy.add({ data: { rank: 1e5, use: 0, span: 0, ...data }, position, classes: "sketch" });
  }
  network.change();
}
