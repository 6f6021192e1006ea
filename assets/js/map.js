// The map's behaviour. Cytoscape is marked in place, which is far quicker than new elements.

import { element, whenFound } from "./dash.js";
import * as desk from "./desk.js";
import * as edits from "./edits.js";
import { placeLabels } from "./map-labels.js";
import { stylesheet } from "./map-style.js";

const PADDING_PX = 30;
const [FAR_FLUNG_FROM, FAR_FLUNG_SHARE] = [200, 0.04];
const CLICKABLE_PX = 50;
const SETTLE_MS = 120;
const UNMARKED = { detours: {}, full: [], notes: {} };

/**
 * Emits "ready" when a case is drawn, "menu" with the place whose menu is asked for,
 * and, while the case's tables are being edited, "tap" with the place and position clicked.
 */
export const events = new EventTarget();

const tooltip = document.body.appendChild(element("div", { className: "tooltip", hidden: true }));
let cy = null;
let marks = UNMARKED;
let workspace = null;
let styledZoom = null;
let framing = null;
let heated = null;

export function find(place) {
  const found = cy?.getElementById(place);
  return found?.length ? found : null;
}

/** Each station's id and name. */
export const stations = () => cy?.nodes().map((node) => [edits.split(node.id())[1], node.data("label")]) ?? [];

const findAll = (places) => cy.collection(places.map(find).filter(Boolean));

export function onScreen(place) {
  const [found, box] = [find(place), cy.container().getBoundingClientRect()];
  const { x, y } = found.isEdge() ? found.renderedMidpoint() : found.renderedPosition();
  return { x: box.left + x, y: box.top + y };
}

desk.events.addEventListener("case", async () => {
  const { facts } = desk;
  const frame = `map-of-${facts.case}-${facts.version}`;
  [cy, marks] = [null, UNMARKED];
  const drawn = () => document.getElementById(frame)?.querySelector("#map")?._cyreg?.cy;
  const isOver = () => desk.facts !== facts;
  await whenFound(() => isOver() || drawn()?.nodes().length);
  if (isOver()) return;
  cy = drawn();
  listen();
  showFramed(core);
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
  const menu = ({ target }) => events.dispatchEvent(new CustomEvent("menu", { detail: target.id() }));
  // These replace the component's own handlers, which would make Dash redraw on every hover.
  cy.removeListener("tap cxttap mouseover mouseout viewport resize add remove");
  cy.on("tap", ({ target, position, originalEvent }) => {
    const isSecondOfDoubleClick = originalEvent?.detail > 1;
    const place = target === cy ? null : target.id();
    if (isSecondOfDoubleClick) return;
    if (desk.isEditing()) events.dispatchEvent(new CustomEvent("tap", { detail: { place, position } }));
    else if (place) target.isEdge() ? edits.toggle(place) : menu({ target });
  });
  cy.on("cxttap", "node, edge", (event) => desk.isEditing() || menu(event));
  cy.on("mouseover", "node, edge", describe);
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

function describe({ target, originalEvent: { clientX, clientY } }) {
  const lines = [target.data("facts"), ...(marks.notes[target.id()] ?? [])];
  tooltip.replaceChildren(
    element("b", {}, target.data("label")),
    ...lines.map((line) => element("span", {}, line)),
  );
  Object.assign(tooltip.style, { left: `${clientX + 14}px`, top: `${clientY + 14}px` });
  tooltip.hidden = false;
  cy.container().style.cursor = "pointer";
}

function forget() {
  tooltip.hidden = true;
  cy?.container()?.style.removeProperty("cursor");
}

/** Lines and letters keep their size on screen, so the style follows the zoom once it rests. */
function settle() {
  if (!cy || cy.destroyed()) return;
  if (Math.abs(Math.log(cy.zoom() / styledZoom)) > 0.05) restyle();
  placeLabels(cy);
}

export function restyle() {
  if (!cy) return;
  styledZoom = cy.zoom();
  cy.style(stylesheet(styledZoom, cy.nodes().length));
}

/** The zoom and pan that show some stations, or less zoom if `most` says so. */
function frame(nodes, most = Infinity) {
  const [xs, ys] = ["x", "y"].map((axis) => nodes.map((node) => node.position(axis)));
  const [left, right, top, bottom] = [xs, ys].flatMap((all) => [
    all.reduce((a, b) => Math.min(a, b)),
    all.reduce((a, b) => Math.max(a, b)),
  ]);
  const across = Math.max(cy.width() - 4 * PADDING_PX, 50) / Math.max(right - left, 1);
  const down = Math.max(cy.height() - 1.5 * PADDING_PX, 50) / Math.max(bottom - top, 1);
  const zoom = Math.min(across, down, most);
  const pan = {
    x: (cy.width() - zoom * (left + right)) / 2,
    y: (cy.height() - zoom * (top + bottom)) / 2,
  };
  return { zoom, pan };
}

export function fit() {
  showFramed(() => frame(cy.nodes()));
}

/** The first view: everything, unless a few far-flung stations would shrink the rest to a speck. */
function core() {
  const [nodes, whole] = [cy.nodes(), frame(cy.nodes())];
  if (nodes.length < FAR_FLUNG_FROM) return whole;
  const spare = Math.floor(nodes.length * FAR_FLUNG_SHARE);
  const inner = (axis) => nodes.sort((a, b) => a.position(axis) - b.position(axis)).slice(spare, -spare);
  const near = frame(inner("x").intersection(inner("y")));
  return near.zoom > 1.6 * whole.zoom ? near : whole;
}

/** Shows what `view` gives, and again whenever the panel is resized, until the user moves the map. */
function showFramed(view) {
  if (!cy) return;
  const { zoom } = frame(cy.nodes());
  cy.minZoom(zoom / 3).maxZoom(zoom * 400);
  cy.viewport((framing = view)());
  restyle();
  placeLabels(cy);
}

export function zoom(factor) {
  framing = null;
  cy?.zoom({ level: cy.zoom() * factor, renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 } });
}

/** Moves the view only if some of the places are outside it, or too small to make out. */
export function reveal(places) {
  const found = findAll(places);
  const nodes = found.nodes().union(found.connectedNodes());
  if (!nodes.length) return;
  const { x1, x2, y1, y2 } = cy.extent();
  const isInside = ({ x, y }) => x1 < x && x < x2 && y1 < y && y < y2;
  const length = found.edges().reduce((sum, edge) => sum + edge.data("span"), 0);
  const usual = frame(cy.nodes()).zoom * Math.max(1, cy.nodes().length / 200);
  const close = frame(nodes, Math.min(Math.max(usual, length && CLICKABLE_PX / length), cy.maxZoom()));
  if (nodes.every((node) => isInside(node.position())) && close.zoom < 2 * cy.zoom()) return;
  framing = null;
  cy.viewport(close);
}

/** Gives a class to exactly these places, touching only those that change. */
function assign(name, places) {
  const [now, wanted] = [cy.elements(`.${name}`), findAll(places)];
  now.difference(wanted).removeClass(name);
  wanted.difference(now).addClass(name);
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
      const [edge, share] = [find(place), Math.round(Math.sqrt(trains / most) * 10) / 10];
      if (edge && edge.data("share") !== share) edge.data("share", share);
    }
    assign("detour", heated ? [] : Object.keys(marks.detours));
    assign("full", heated ? [] : marks.full);
    placeLabels(cy);
  });
}

/** Shows how weak each segment is, from 0 to 1, in place of the plan; or with null, the plan again. */
export function heat(shares) {
  if (!cy || !(shares || heated)) return;
  heated = shares;
  document.body.classList.toggle("heated", Boolean(shares));
  cy.batch(() => {
    for (const [place, share] of Object.entries(shares ?? {})) {
      if (find(place)?.data("heat") !== share) find(place)?.data("heat", share);
    }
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
    const others = Object.keys(marks.detours).filter((place) => !chosen.includes(place));
    assign("aside", chosen.length && !keepsOthers ? others : []);
    placeLabels(cy);
  });
}

/** Draws stations and segments that are not saved yet, in place of those drawn before. */
export function sketch(elements) {
  if (!cy || !(cy.elements(".sketch").remove().length || elements.length)) return;
  for (const { data, position } of elements) {
    const isDrawable = !find(data.id) && (position || (find(data.source) && find(data.target)));
    if (isDrawable) cy.add({ data: { rank: 1e5, use: 0, span: 0, ...data }, position, classes: "sketch" });
  }
  placeLabels(cy);
}

/** Says what a click on the map does, where that is not the usual. */
export const hint = (words) => (document.getElementById("map-hint").textContent = words);

export function picture() {
  const bg = getComputedStyle(document.documentElement).getPropertyValue("--panel");
  return cy?.png({ output: "blob", scale: 3, bg });
}

/** Highlights some places and makes sure that they can be seen. */
export function point(places) {
  highlight(places);
  if (cy) reveal(places.chosen);
}
