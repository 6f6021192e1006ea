// A drill's own map. It looks like the main one, but a click here chooses a route.

import { element, send, whenFound } from "./dash.js";
import { button } from "./drill-parts.js";
import { Atlas } from "./map-atlas.js";
import { backdrop, isPainted } from "./map-backdrop.js";
import { frame } from "./map-frame.js";
import { SIDES, chooseLabels } from "./map-labels.js";
import { stylesheet } from "./map-style.js";
import { call } from "./server.js";

const REACH_PX = 8;
const SETTLE_MS = 120;
const SMALL_NETWORK = 30;
const KEYS = { closed: "Closed", former: "Planned route", chosen: "Picked train", detour: "Detour", full: "Full", over: "Overloaded" };

const tooltip = document.body.appendChild(element("div", { className: "tooltip", hidden: true }));
let cy = null;
let atlas = null;
let painted = null;
let marked = new Map();
let drawnFor = null;
let board = null;
let onTap = null;
let framedFor = null;

const isLarge = () => atlas.stations.length > SMALL_NETWORK;

/** A place in Cytoscape. Of a vast network it holds only those that have been asked for. */
function find(place) {
  const [found, known] = [cy.getElementById(place), atlas.places.get(place)];
  if (found.length) return found;
  known.ends?.forEach(({ id }) => find(id));
  return cy.add(structuredClone(known.element));
}

export const legend = () =>
  element("ul", { className: "legend" }, ...Object.entries(KEYS).map(([className, text]) => element("li", { className }, text)));

export function buttons() {
  const zoom = (factor) => () => cy?.zoom({ level: cy.zoom() * factor, renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 } });
  const icon = (name, title, act) => button("", act, { className: `icon ${name}`, title, ariaLabel: title });
  return [icon("plus", "Zoom in", zoom(1.6)), icon("minus", "Zoom out", zoom(1 / 1.6)), icon("fit", "Fit the routes", fit)];
}

export async function show(latest, tapped) {
  [board, onTap] = [latest, tapped];
  if (drawnFor !== board.drill) await draw(board.drill);
  if (!cy) return;
  mark();
  if (framedFor === null || (framedFor !== board.picked.train && isLarge())) fit();
  framedFor = board.picked.train;
}

async function draw(drill) {
  [cy, drawnFor, framedFor, marked] = [null, drill, null, new Map()];
  send("drill-network", drill);
  const whole = await call("GET", `/_drills/${drill}/map`);
  const drawn = () => document.getElementById(`map-of-drill-${drill}`)?.querySelector("#drill-map")?._cyreg?.cy;
  if (whole) await whenFound(() => drawnFor !== drill || drawn()?.nodes().length);
  if (!whole || drawnFor !== drill) return;
  listen((cy = drawn()));
  atlas = new Atlas(whole);
  painted?.canvas.remove();
  painted = cy.elements().length < whole.length ? backdrop(cy, atlas, marked) : null;
}

function listen(own) {
  const placeAt = ({ target, position }) =>
    target === own ? atlas.segmentNear(position, REACH_PX / own.zoom()) : atlas.places.get(target.id());
  // These replace the component's own handlers, which would make Dash redraw on every hover.
  own.removeListener("tap cxttap mousemove mouseover mouseout viewport resize add remove");
  own.on("tap", (event) => event.originalEvent?.detail > 1 || !placeAt(event) || onTap?.(placeAt(event).id));
  own.on("mousemove", (event) => describe(placeAt(event), event.originalEvent));
  own.container().onmouseleave = () => describe(null);
  let settling;
  own.on("viewport", () => {
    clearTimeout(settling);
    settling = setTimeout(restyle, SETTLE_MS);
  });
  new ResizeObserver(() => own === cy && fit()).observe(own.container());
}

function describe(place, pointer) {
  tooltip.hidden = !place;
  cy?.container()?.style.setProperty("cursor", place && onTap ? "pointer" : "");
  if (!place) return;
  tooltip.replaceChildren(element("b", {}, place.label), element("span", {}, place.facts));
  tooltip.style.inset = `${pointer.clientY + 14}px auto auto ${pointer.clientX + 14}px`;
}

/** Shows a small network whole, and of a large one the picked train's choices. */
function fit() {
  if (!cy?.container()?.offsetHeight) return;
  const { ends, taken, choices } = board.picked;
  const near = [...ends, ...taken, ...choices.flatMap(({ places }) => places), ...board.closures.map(({ place }) => place)];
  cy.resize().viewport(frame(cy, isLarge() ? atlas.stationsOf(near) : atlas.stations));
  restyle();
}

function restyle() {
  if (!cy || cy.destroyed()) return;
  const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  const own = {
    "edge.badged": { color: colour("ink"), "text-background-color": colour("page"), "font-weight": "normal" },
    "edge.over, node.over": { "underlay-color": colour("closed"), "underlay-opacity": 0.85, "underlay-padding": 6 / cy.zoom() },
    "edge.over.badged": { color: colour("panel"), "text-background-color": colour("closed"), "font-weight": "bold" },
  };
  cy.style([...stylesheet(cy.zoom(), atlas.stations.length), ...Object.entries(own).map(([selector, style]) => ({ selector, style }))]);
  painted?.repaint();
  nameStations();
}

function nameStations() {
  const { sides, involved } = chooseLabels(cy, atlas, marked, []);
  cy.batch(() => {
    cy.nodes(".named").removeClass(["named", "involved", ...SIDES]);
    for (const [id, side] of sides) find(id).addClass(["named", side]).toggleClass("involved", involved.has(id));
  });
}

function assign(name, places) {
  marked.set(name, new Set(places));
  cy.elements(`.${name}`).removeClass(name);
  for (const place of places) if (!(painted && isPainted(name, place))) find(place).addClass(name);
  painted?.repaint();
}

function mark() {
  const { closures, detours, gauges } = board;
  const shut = (isCut) => closures.filter(({ capacity }) => Boolean(capacity) === isCut).map(({ place }) => place);
  const isWorthIt = ({ place, isAhead, room, used }) =>
    (used > room || (isAhead && !isLarge())) && !closures.some((closure) => closure.place === place);
  // Where both directions have a gauge, the tighter is written last.
  const badges = gauges.filter(isWorthIt).toSorted((a, b) => b.room - b.used - (a.room - a.used));
  const most = Math.max(8, ...Object.values(detours));
  cy.batch(() => {
    for (const { place, capacity } of closures) find(place).data("left", capacity);
    for (const { place, words } of badges) find(place).data("badge", words);
    for (const [place, trains] of Object.entries(detours)) {
      const share = (atlas.places.get(place).share = Math.sqrt(trains / most));
      if (!painted) find(place).data({ share });
    }
    assign("closed", shut(false));
    assign("limited", shut(true));
    assign("detour", Object.keys(detours));
    assign("full", board.full);
    assign("over", board.over);
    assign("badged", badges.map(({ place }) => place));
  });
  preview(null);
}

/** Lights some places in place of the picked train's own way; or, given null, that way again. */
export function preview(places) {
  if (!cy) return;
  const { ends, taken, planned } = board.picked;
  const chosen = places ?? taken;
  cy.batch(() => {
    assign("chosen", [...ends, ...chosen]);
    assign("former", planned.filter((place) => !chosen.includes(place)));
  });
  nameStations();
}

new MutationObserver(restyle).observe(document.documentElement, { attributeFilter: ["data-theme"] });
