// A drill's own map. It looks like the main one, but a click here chooses a route.

import { element } from "./dash.js";
import { button } from "./drill-parts.js";
import { choose } from "./frame/choices.js";
import { frame } from "./map-frame.js";
import { Network, cytoscapeIn } from "./network.js";
import { call } from "./server.js";

const SMALL_NETWORK = 30;
const KEYS = { closed: "Closed", former: "Planned route", chosen: "Picked train", detour: "Detour", full: "Full", over: "Overloaded" };

let network = null;
let drawnFor = null;
let board = null;
let onTap = null;
let framedFor = null;

const isLarge = () => network.atlas.stations.length > SMALL_NETWORK;

export const legend = () =>
  element("ul", { className: "legend" }, ...Object.entries(KEYS).map(([className, text]) => element("li", { className }, text)));

export function buttons() {
  const zoom = (factor) => () => network?.zoom(factor);
  const icon = (name, title, act) => button("", act, { className: `icon ${name}`, title, ariaLabel: title });
  return [icon("plus", "Zoom in", zoom(1.6)), icon("minus", "Zoom out", zoom(1 / 1.6)), icon("fit", "Fit the routes", fit)];
}

export async function show(latest, tapped) {
  [board, onTap] = [latest, tapped];
  if (drawnFor !== board.drill) await draw(board.drill);
  if (!network) return;
  if (framedFor === null || (framedFor !== board.picked.train && isLarge())) fit();
  framedFor = board.picked.train;
  mark();
}

async function draw(drill) {
  network?.close();
  [network, drawnFor, framedFor] = [null, drill, null];
  choose("networkOf", drill);
  const drawing = await call("GET", `/_drills/${drill}/map`);
  const cy = drawing && (await cytoscapeIn(`map-of-drill-${drill}`, () => drawnFor !== drill));
  if (cy) network = new Network(cy, drawing, { onTap: (place) => place && onTap?.(place) });
}

/** Shows a small network whole, and of a large one the picked train's choices. */
function fit() {
  if (!network) return;
  const { ends, taken, choices } = board.picked;
  const near = [...ends, ...taken, ...choices.flatMap(({ places }) => places), ...board.closures.map(({ place }) => place)];
  const { cy, atlas } = network;
  network.keepFramed(() => frame(cy, isLarge() ? atlas.stationsOf(near) : atlas.stations));
}

function mark() {
  const { closures, detours, gauges, full, over } = board;
  const isWorthIt = ({ place, isAhead, room, used }) =>
    (used > room || (isAhead && !isLarge())) && !closures.some((closure) => closure.place === place);
  // Where both directions have a gauge, the tighter is written last.
  const shown = gauges.filter(isWorthIt).toSorted((a, b) => b.room - b.used - (a.room - a.used));
  network.change(() => {
    network.showClosures(closures);
    network.showDetours(detours);
    network.showBadges(Object.fromEntries(shown.map(({ place, words }) => [place, words])), "gauged");
    network.assign("full", full);
    network.assign("over", over);
  });
  preview(null);
}

/** Lights some places in place of the picked train's own way; or, given null, that way again. */
export function preview(places) {
  network?.change(() => {
    const { ends, taken, planned } = board.picked;
    const chosen = places ?? taken;
    network.assign("chosen", [...ends, ...chosen]);
    network.assign("former", planned.filter((place) => !chosen.includes(place)));
  });
}

new MutationObserver(() => network?.restyle()).observe(document.documentElement, { attributeFilter: ["data-theme"] });
