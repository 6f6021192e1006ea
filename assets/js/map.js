// The map's behaviour. Cytoscape is marked in place, which is far quicker than new elements.

import { whenFound } from "./dash.js";
import * as desk from "./desk.js";
import * as edits from "./edits.js";
import { Atlas } from "./map-atlas.js";
import { backdrop, isPainted } from "./map-backdrop.js";
import { core, frame } from "./map-frame.js";
import { SIDES, chooseLabels } from "./map-labels.js";
import { stylesheet } from "./map-style.js";
import { call } from "./server.js";
import { hideTooltip, showTooltip } from "./tooltip.js";

const REACH_PX = 8;
const CLICKABLE_PX = 50;
const SETTLE_MS = 120;
const MARKS = ["closed", "limited", "detour", "full", "weak", "badged", "chosen", "former", "aside"];
const UNMARKED = { detours: {}, full: [], notes: {} };

/**
 * Emits "ready" when a case is drawn, "menu" with the place whose menu is asked for,
 * and, while the case's tables are being edited, "tap" with the place and position clicked.
 */
export const events = new EventTarget();

let cy = null;
let atlas = null;
let painted = null;
let marked = new Map();
let marks = UNMARKED;
let workspace = null;
let styledZoom = null;
let framing = null;
let heated = null;

/** A place in Cytoscape. That of a vast network is added when it is asked for. */
export function find(place) {
  const found = cy?.getElementById(place);
  if (found?.length) return found;
  const known = cy && painted && atlas.places.get(place);
  known?.ends?.forEach(({ id }) => find(id));
  return known ? cy.add(structuredClone(known.element)) : null;
}

/** Each station's id and name. */
export const stations = () => (cy ? atlas.stations.map(({ id, label }) => [edits.split(id)[1], label]) : []);

export function onScreen(place) {
  const [found, box] = [find(place), cy.container().getBoundingClientRect()];
  const { x, y } = found.isEdge() ? found.renderedMidpoint() : found.renderedPosition();
  if (painted) placeLabels();
  return { x: box.left + x, y: box.top + y };
}

desk.events.addEventListener("case", async () => {
  const { facts } = desk;
  const panel = `map-of-${facts.case}-${facts.version}`;
  [cy, marks] = [null, UNMARKED];
  const drawn = () => document.getElementById(panel)?.querySelector("#map")?._cyreg?.cy;
  const isOver = () => desk.facts !== facts;
  const whole = facts.isVast && (await call("POST", "/_map", { case: facts.case, version: facts.version }));
  await whenFound(() => isOver() || drawn()?.nodes().length);
  if (isOver()) return;
  [cy, marked] = [drawn(), new Map()];
  painted?.canvas.remove();
  const described = (place) => ({ data: place.data(), position: place.isNode() ? place.position() : undefined });
  // The same map comes back when a case is opened again, and still has its marks.
  cy.remove(".sketch");
  cy.elements().removeClass(MARKS);
  atlas = new Atlas(whole || cy.elements().map(described));
  listen();
  painted = whole ? backdrop(cy, atlas, marked) : null;
  showFramed(() => core(cy, atlas.stations));
  showClosures();
  showMarks();
  events.dispatchEvent(new Event("ready"));
});

desk.events.addEventListener("change", () => {
  showClosures();
  if (workspace === desk.workspace()) return;
  [workspace, marks] = [desk.workspace(), UNMARKED];
  hint("");
  showMarks();
  highlight({ chosen: [], former: [] });
});

function listen() {
  const menu = (place) => events.dispatchEvent(new CustomEvent("menu", { detail: place }));
  const placeAt = ({ target, position }) =>
    (target === cy ? painted && atlas.segmentNear(position, REACH_PX / cy.zoom())?.id : target.id()) || null;
  // These replace the component's own handlers, which would make Dash redraw on every hover.
  cy.removeListener("tap cxttap mousemove mouseover mouseout viewport resize add remove");
  cy.on("tap", (event) => {
    const isSecondOfDoubleClick = event.originalEvent?.detail > 1;
    const [place, { position }] = [placeAt(event), event];
    if (isSecondOfDoubleClick) return;
    if (desk.isEditing()) events.dispatchEvent(new CustomEvent("tap", { detail: { place, position } }));
    else if (place) place.startsWith("segment:") ? edits.toggle(place) : menu(place);
  });
  cy.on("cxttap", (event) => desk.isEditing() || !placeAt(event) || menu(placeAt(event)));
  cy.on("mousemove", (event) => event.originalEvent.buttons || describe(placeAt(event), event.originalEvent));
  cy.on("mouseout tapstart viewport", forget);
  cy.container().onmouseleave = forget;
  cy.on("dragpan scrollzoom pinchzoom", () => (framing = null));
  let settling;
  cy.on("viewport", () => {
    clearTimeout(settling);
    settling = setTimeout(settle, SETTLE_MS);
  });
  const own = cy;
  new ResizeObserver(() => {
    if (cy !== own || !cy.container()?.offsetHeight) return;
    cy.resize();
    if (framing) showFramed(framing);
  }).observe(cy.container());
}

function describe(place, event) {
  if (!place) return forget();
  const { label, facts } = atlas.places.get(place) ?? find(place).data();
  showTooltip(label, [facts, ...(marks.notes[place] ?? [])], event);
  cy.container().style.cursor = "pointer";
}

function forget() {
  hideTooltip();
  cy?.container()?.style.removeProperty("cursor");
}

/** Lines and letters keep their size on screen, so the style follows the zoom once it rests. */
function settle() {
  if (!cy || cy.destroyed()) return;
  if (Math.abs(Math.log(cy.zoom() / styledZoom)) > 0.05) restyle();
  placeLabels();
}

export function restyle() {
  if (!cy) return;
  styledZoom = cy.zoom();
  cy.style(stylesheet(styledZoom, atlas.stations.length));
  painted?.repaint();
}

function placeLabels() {
  const sketched = cy.nodes(".sketch").map((node) => ({ ...node.data(), ...node.position() }));
  const { sides, involved } = chooseLabels(cy, atlas, marked, sketched);
  cy.batch(() => {
    cy.nodes(".named").forEach((node) => sides.has(node.id()) || node.removeClass("named"));
    for (const [id, chosen] of sides) {
      const node = find(id).addClass("named").toggleClass("involved", involved.has(id));
      for (const side of SIDES) node.toggleClass(side, side === chosen);
    }
    if (!painted) return;
    const needed = cy.elements([".named", ".sketch", ...MARKS.map((mark) => `.${mark}`)].join(", "));
    cy.elements().difference(needed.union(needed.connectedNodes())).remove();
  });
}

export const fit = () => showFramed(() => frame(cy, atlas.stations));

/** Shows what `view` gives, and again whenever the panel is resized, until the user moves the map. */
function showFramed(view) {
  if (!cy) return;
  const { zoom } = frame(cy, atlas.stations);
  cy.minZoom(zoom / 3).maxZoom(zoom * 400);
  cy.viewport((framing = view)());
  restyle();
  placeLabels();
}

export function zoom(factor) {
  framing = null;
  cy?.zoom({ level: cy.zoom() * factor, renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 } });
}

/** Moves the view only if some of the places are outside it, or too small to make out. */
export function reveal(places) {
  const wanted = cy ? atlas.stationsOf(places) : [];
  if (!wanted.length) return;
  const { x1, x2, y1, y2 } = cy.extent();
  const isInside = ({ x, y }) => x1 < x && x < x2 && y1 < y && y < y2;
  const length = places.reduce((sum, place) => sum + (atlas.places.get(place)?.span ?? 0), 0);
  const usual = frame(cy, atlas.stations).zoom * Math.min(Math.max(1, atlas.stations.length / 200), 8);
  const close = frame(cy, wanted, Math.min(Math.max(usual, length && CLICKABLE_PX / length), cy.maxZoom()));
  if (wanted.every(isInside) && close.zoom < 2 * cy.zoom()) return;
  framing = null;
  cy.viewport(close);
}

/** Gives a class to exactly these places, touching only those that change. */
function assign(name, places) {
  const [now, wanted] = [marked.get(name) ?? new Set(), new Set(places)];
  const own = (place) => (painted && isPainted(name, place) ? null : find(place));
  for (const place of now) if (!wanted.has(place)) own(place)?.removeClass(name);
  for (const place of wanted) if (!now.has(place)) own(place)?.addClass(name);
  marked.set(name, wanted);
  painted?.repaint();
}

/** Sets a figure that a segment is drawn by. */
function setFigure(place, name, value) {
  const known = atlas.places.get(place);
  if (!known || known[name] === value) return;
  known[name] = value;
  if (!painted) find(place).data(name, value);
}

function showClosures() {
  if (!cy || !desk.facts) return;
  const closures = desk.isEditing() || heated ? [] : desk.closures();
  cy.batch(() => {
    assign("closed", closures.filter((c) => !c.capacity).map(edits.placeOf));
    assign("limited", closures.filter((c) => c.capacity).map(edits.placeOf));
    for (const closure of closures) find(edits.placeOf(closure))?.data("left", closure.capacity);
  });
}

/** Shows a plan, unless the user has moved on since it was asked for. */
export function mark(latest) {
  if (!desk.isLatest(latest)) return;
  marks = latest;
  showMarks();
}

function showMarks() {
  if (!cy) return;
  const most = Math.max(8, ...Object.values(marks.detours));
  cy.batch(() => {
    for (const [place, trains] of Object.entries(marks.detours)) {
      setFigure(place, "share", Math.round(Math.sqrt(trains / most) * 10) / 10);
    }
    assign("detour", heated ? [] : Object.keys(marks.detours));
    assign("full", heated ? [] : marks.full);
    placeLabels();
  });
}

/** Shows how weak each segment is, from 0 to 1, in place of the plan; or with null, the plan again. */
export function heat(shares) {
  if (!cy || !(shares || heated)) return;
  heated = shares;
  document.body.classList.toggle("heated", Boolean(shares));
  cy.batch(() => {
    for (const [place, share] of Object.entries(shares ?? {})) setFigure(place, "heat", share);
    assign("weak", Object.keys(shares ?? {}));
  });
  showClosures();
  showMarks();
}

export function highlight({ chosen, former, badges = {}, keepsOthers = false }) {
  cy?.batch(() => {
    for (const [place, badge] of Object.entries(badges)) find(place)?.data("badge", badge);
    assign("badged", Object.keys(badges));
    assign("chosen", chosen);
    assign("former", former);
    const others = Object.keys(marks.detours).filter((place) => !marked.get("chosen").has(place));
    assign("aside", chosen.length && !keepsOthers ? others : []);
    placeLabels();
  });
}

/** Draws stations and segments that are not saved yet, in place of those drawn before. */
export function sketch(elements) {
  if (!cy || !(cy.elements(".sketch").remove().length || elements.length)) return;
  for (const { data, position } of elements) {
    const isDrawable = !find(data.id) && (position || (find(data.source) && find(data.target)));
    if (isDrawable) cy.add({ data: { rank: 1e5, use: 0, span: 0, ...data }, position, classes: "sketch" });
  }
  placeLabels();
}

/** Says what a click on the map does, where that is not the usual. */
export const hint = (words) => (document.getElementById("map-hint").textContent = words);

export function picture() {
  const bg = getComputedStyle(document.documentElement).getPropertyValue("--panel");
  if (!cy || !painted) return cy?.png({ output: "blob", scale: 3, bg });
  const { width, height } = painted.canvas;
  const pen = Object.assign(new OffscreenCanvas(width, height).getContext("2d"), { fillStyle: bg });
  pen.fillRect(0, 0, width, height);
  for (const layer of [painted.canvas, ...cy.container().querySelectorAll("canvas")]) pen.drawImage(layer, 0, 0, width, height);
  return pen.canvas.convertToBlob();
}

/** Highlights some places and makes sure that they can be seen. */
export function point(places) {
  highlight(places);
  if (cy) reveal(places.chosen);
}
