// A drill's own map. It looks like the main one, but a click here chooses a route.

import { element, send, whenFound } from "./dash.js";
import { button } from "./drill-parts.js";
import { placeLabels } from "./map-labels.js";
import { stylesheet } from "./map-style.js";

const PADDING_PX = 60;
const SETTLE_MS = 120;
const SMALL_NETWORK = 30;
const KEYS = { closed: "Closed", former: "Planned route", chosen: "Picked train", detour: "Detour", full: "Full", over: "Overloaded" };

const tooltip = document.body.appendChild(element("div", { className: "tooltip", hidden: true }));
let cy = null;
let drawnFor = null;
let board = null;
let onTap = null;
let framedFor = null;

const findAll = (places) => cy.collection(places.map((place) => cy.getElementById(place)).filter((found) => found.length));
const ofTheTrain = () => findAll([...board.picked.ends, ...board.picked.taken, ...board.picked.choices.flatMap((c) => c.places)]);

export const legend = () =>
  element("ul", { className: "legend" }, ...Object.entries(KEYS).map(([className, text]) => element("li", { className }, text)));

export function buttons() {
  const zoom = (factor) => () => cy?.zoom({ level: cy.zoom() * factor, renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 } });
  const icon = (name, title, act) => button("", act, { className: `icon ${name}`, title, ariaLabel: title });
  return [icon("plus", "Zoom in", zoom(1.6)), icon("minus", "Zoom out", zoom(1 / 1.6)), icon("fit", "Fit the routes", frame)];
}

export async function show(latest, tapped) {
  [board, onTap] = [latest, tapped];
  const { drill } = board;
  if (drawnFor !== drill) {
    [cy, drawnFor, framedFor] = [null, drill, null];
    send("drill-network", drill);
    const drawn = () => document.getElementById(`map-of-drill-${drill}`)?.querySelector("#drill-map")?._cyreg?.cy;
    await whenFound(() => drawnFor !== drill || drawn()?.nodes().length);
    if (drawnFor !== drill) return;
    listen((cy = drawn()));
  }
  if (!cy) return;
  mark();
  if (framedFor === null || (framedFor !== board.picked.train && cy.nodes().length > SMALL_NETWORK)) frame();
  framedFor = board.picked.train;
}

function listen(own) {
  // These replace the component's own handlers, which would make Dash redraw on every hover.
  own.removeListener("tap cxttap mouseover mouseout viewport resize add remove");
  own.on("tap", "node, edge", ({ target, originalEvent }) => originalEvent?.detail > 1 || onTap?.(target.id()));
  own.on("mouseover", "node, edge", ({ target, originalEvent: { clientX, clientY } }) => {
    tooltip.replaceChildren(element("b", {}, target.data("label")), element("span", {}, target.data("facts")));
    Object.assign(tooltip, { hidden: false }).style.inset = `${clientY + 14}px auto auto ${clientX + 14}px`;
  });
  own.on("mouseout tapstart viewport", (own.container().onmouseleave = () => void (tooltip.hidden = true)));
  let settling;
  own.on("viewport", () => {
    clearTimeout(settling);
    settling = setTimeout(restyle, SETTLE_MS);
  });
  new ResizeObserver(() => own === cy && frame()).observe(own.container());
}

/** Shows a small network whole, and of a large one the picked train's choices. */
function frame() {
  if (!cy?.container()?.offsetHeight) return;
  const near = ofTheTrain().union(findAll(board.closures.map((closure) => closure.place)));
  const nodes = cy.nodes().length > SMALL_NETWORK ? near.nodes().union(near.connectedNodes()) : cy.nodes();
  const [across, down] = ["x", "y"].map((axis) => {
    const [low, high] = ["min", "max"].map((end) => nodes[end]((node) => node.position(axis)).value);
    return { middle: (low + high) / 2, size: Math.max(high - low, 1) };
  });
  cy.resize();
  const zoom = Math.max(1e-4, Math.min((cy.width() - 2.4 * PADDING_PX) / across.size, (cy.height() - PADDING_PX) / down.size));
  cy.viewport({ zoom, pan: { x: cy.width() / 2 - zoom * across.middle, y: cy.height() / 2 - zoom * down.middle } });
  restyle();
}

function restyle() {
  if (!cy || cy.destroyed()) return;
  const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  const own = {
    "edge.badged": { color: colour("ink"), "text-background-color": colour("page"), "font-weight": "normal" },
    ".over": { "underlay-color": colour("closed") },
    "edge.over.badged": { color: colour("panel"), "text-background-color": colour("closed"), "font-weight": "bold" },
  };
  cy.style([...stylesheet(cy.zoom(), cy.nodes().length), ...Object.entries(own).map(([selector, style]) => ({ selector, style }))]);
  placeLabels(cy);
}

function assign(name, places) {
  cy.elements(`.${name}`).removeClass(name);
  findAll(places).addClass(name);
}

function mark() {
  const { closures, detours, gauges } = board;
  const shut = (isCut) => closures.filter(({ capacity }) => Boolean(capacity) === isCut).map(({ place }) => place);
  const badges = gauges.filter(({ place, isAhead, room, used }) => (isAhead || used > room) && !closures.some((c) => c.place === place));
  const most = Math.max(8, ...Object.values(detours));
  cy.batch(() => {
    for (const { place, capacity } of closures) findAll([place]).data("left", capacity);
    for (const [place, trains] of Object.entries(detours)) findAll([place]).data("share", Math.sqrt(trains / most));
    // Where both directions have a gauge, the tighter is written last.
    for (const { place, room, used } of badges.toSorted((a, b) => b.room - b.used - (a.room - a.used))) {
      findAll([place]).data("badge", used > room ? `${used - room} too many` : used === room ? "full" : `${room - used} free`);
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
  placeLabels(cy);
}

new MutationObserver(restyle).observe(document.documentElement, { attributeFilter: ["data-theme"] });
