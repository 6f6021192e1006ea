// Names as many stations as fit without overlap: those in the incident first, then the best known.

import { LABEL_GAP_PX, LABEL_PX } from "./map-style.js";

const SIDES = ["right", "left", "above", "below"];
const AREA_PER_LABEL_PX = 9000;
const FEW_STATIONS = 120;
const MOST_TRIED = 300;

const ruler = document.createElement("canvas").getContext("2d");
const overlap = (a, b) => a.x1 < b.x2 && b.x1 < a.x2 && a.y1 < b.y2 && b.y1 < a.y2;
const isClear = (box, others) => !others.some((other) => overlap(box, other));
const around = ({ x, y }, across, down) => ({ x1: x - across, x2: x + across, y1: y - down, y2: y + down });

function labelBox({ x, y }, width, side) {
  const [across, down] = [width / 2 + 1, LABEL_PX / 2 + 1];
  const [dx, dy] = { right: [1, 0], left: [-1, 0], above: [0, -1], below: [0, 1] }[side];
  const centre = { x: x + dx * (across + LABEL_GAP_PX), y: y + dy * (down + LABEL_GAP_PX) };
  return around(centre, across, down);
}

/** The sides of a station, those with least track leading away first. */
function freeSides(node) {
  const crowding = { right: 0, left: 0.01, above: 0.3, below: 0.31 };
  node.neighborhood("node").forEach((other) => {
    const [dx, dy] = ["x", "y"].map((axis) => other.position(axis) - node.position(axis));
    const length = Math.hypot(dx, dy) || 1;
    crowding[dx > 0 ? "right" : "left"] += (dx / length) ** 4 * 2;
    crowding[dy > 0 ? "below" : "above"] += Math.abs(dy / length);
  });
  return SIDES.toSorted((a, b) => crowding[a] - crowding[b]);
}

export function placeLabels(cy) {
  ruler.font = `${LABEL_PX}px ${getComputedStyle(document.body).fontFamily}`;
  const view = { x1: 0, y1: 0, x2: cy.width(), y2: cy.height() };
  const fitsView = (box) => box.x1 >= 0 && box.y1 >= 0 && box.x2 <= view.x2 && box.y2 <= view.y2;
  const incident = cy.elements(".closed, .limited");
  const pressing = incident.union(incident.connectedNodes()).union(cy.nodes(".chosen"));
  const involved = pressing.union(cy.edges(".detour, .chosen").connectedNodes());
  const weight = (node) =>
    (pressing.has(node) ? 1e6 : 0) + node.data("rank") * (involved.has(node) ? 4 : 1);

  const visible = cy.nodes().toArray().filter((n) => overlap(around(n.renderedPosition(), 1, 1), view));
  const isSparse = visible.length <= FEW_STATIONS;
  const most = isSparse ? Infinity : (view.x2 * view.y2) / AREA_PER_LABEL_PX;
  const taken = incident.edges().union(cy.edges(".badged")).map((edge) => around(edge.renderedMidpoint(), 9, 9));
  const dots = isSparse ? visible.map((node) => around(node.renderedPosition(), 4, 4)) : [];

  const sides = new Map();
  const ranked = visible.map((node) => [weight(node), node]).sort(([a], [b]) => b - a);
  for (const [, node] of ranked.slice(0, MOST_TRIED)) {
    if (sides.size >= most) break;
    const [position, { width }] = [node.renderedPosition(), ruler.measureText(node.data("label"))];
    const options = freeSides(node)
      .map((side) => ({ side, box: labelBox(position, width, side) }))
      .filter(({ box }) => fitsView(box) && isClear(box, taken));
    // The ends of a closure are named even if that covers another station's dot.
    const choice = options.find(({ box }) => isClear(box, dots)) ?? (pressing.has(node) && options[0]);
    if (!choice) continue;
    taken.push(choice.box, isSparse ? around(position, 4, 4) : around(position, 30, 14));
    sides.set(node.id(), choice.side);
  }

  cy.batch(() => {
    cy.nodes(".named").forEach((node) => sides.has(node.id()) || node.removeClass("named"));
    for (const [id, chosen] of sides) {
      const node = cy.getElementById(id).addClass("named");
      node.toggleClass("involved", involved.has(node));
      for (const side of SIDES) node.toggleClass(side, side === chosen);
    }
  });
}
