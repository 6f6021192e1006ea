// Names as many stations as fit without overlap: those in the incident first, then the best known.

import { LABEL_GAP_PX, LABEL_PX } from "./map-style.js";

export const SIDES = ["right", "left", "above", "below"];
const AREA_PER_LABEL_PX = 9000;
const FEWEST_LABELS = 8;
const FEW_STATIONS = 120;
const MOST_TRIED = 300;
const BOLD_WIDTH = 1.12;

const ruler = document.createElement("canvas").getContext("2d");
const overlap = (a, b) => a.x1 < b.x2 && b.x1 < a.x2 && a.y1 < b.y2 && b.y1 < a.y2;
const isClear = (box, others) => !others.some((other) => overlap(box, other));
const around = ({ x, y }, across, down) => ({ x1: x - across, x2: x + across, y1: y - down, y2: y + down });

function labelBox({ x, y }, width, side, lanePx) {
  const [across, down] = [width / 2 + 1, LABEL_PX / 2 + 1];
  const [dx, dy] = { right: [1, 0], left: [-1, 0], above: [0, -1], below: [0, 1] }[side];
  const centre = { x: x + dx * (across + LABEL_GAP_PX + lanePx), y: y + dy * (down + LABEL_GAP_PX + lanePx) };
  return around(centre, across, down);
}

/** The sides of a station, those with least track leading away first. */
function freeSides(station) {
  const crowding = { right: 0, left: 0.01, above: 0.3, below: 0.31 };
  station.neighbours?.forEach((other) => {
    const [dx, dy] = ["x", "y"].map((axis) => other[axis] - station[axis]);
    const length = Math.hypot(dx, dy) || 1;
    crowding[dx > 0 ? "right" : "left"] += (dx / length) ** 4 * 2;
    crowding[dy > 0 ? "below" : "above"] += Math.abs(dy / length);
  });
  return SIDES.toSorted((a, b) => crowding[a] - crowding[b]);
}

/** The side on which each name goes, by its station's id; and the stations that a plan involves. */
export function chooseLabels(cy, atlas, marked, sketched, orders, lanePx = 0) {
  ruler.font = `${LABEL_PX}px ${getComputedStyle(document.body).fontFamily}`;
  const [zoom, pan, view] = [cy.zoom(), cy.pan(), { x1: 0, y1: 0, x2: cy.width(), y2: cy.height() }];
  const rendered = ({ x, y }) => ({ x: x * zoom + pan.x, y: y * zoom + pan.y });
  const fitsView = (box) => box.x1 >= 0 && box.y1 >= 0 && box.x2 <= view.x2 && box.y2 <= view.y2;
  const places = (...marks) => marks.flatMap((mark) => [...(marked.get(mark) ?? [])]);
  const chosen = places("chosen").filter((id) => id.startsWith("station:"));
  const pressing = new Set(atlas.stationsOf([...places("closed", "limited", "narrow", "slow", "bus-stop"), ...chosen]));
  const involved = new Set([...pressing, ...atlas.stationsOf(places("detour", "chosen"))]);
  const ordered = [...orders.keys()];
  const urgency = ({ id }) => (marked.get("turning")?.has(id) ? 2e6 : 5e5) - ordered.indexOf(id);
  const usual = (station) => (orders.has(station.id) ? urgency(station) : station.rank * (involved.has(station) ? 4 : 1));
  const weight = (station) => (pressing.has(station) ? 1e6 : 0) + usual(station);

  const visible = [...atlas.stations, ...sketched].filter((station) => overlap(around(rendered(station), 1, 1), view));
  const isSparse = visible.length <= FEW_STATIONS;
  const reach = (axis) => zoom * (Math.max(...visible.map((s) => s[axis])) - Math.min(...visible.map((s) => s[axis])));
  const most = isSparse ? Infinity : FEWEST_LABELS + (reach("x") * reach("y")) / AREA_PER_LABEL_PX;
  const taken = cy.edges(".closed, .limited, .single, .slow, .badged, .gauged").map((edge) => around(edge.renderedMidpoint(), 9, 9));
  taken.push(...cy.edges(".bus").map((edge) => around(edge.renderedMidpoint(), ruler.measureText(edge.data("words")).width / 2 + 5, 9)));
  const dots = isSparse ? visible.map((station) => around(rendered(station), 4 + lanePx / 2, 4 + lanePx / 2)) : [];
  const signs = visible.filter(({ id }) => orders.has(id)).map((station) => around(rendered(station), 4, 4));

  const sides = new Map();
  const ranked = visible.map((station) => [weight(station), station]).sort(([a], [b]) => b - a);
  for (const [, station] of ranked.slice(0, MOST_TRIED)) {
    if (sides.size >= most) break;
    const [position, counts] = [rendered(station), orders.get(station.id)];
    const { width } = ruler.measureText(counts ? `${station.label}: ${counts}` : station.label);
    const options = freeSides(station)
      .map((side) => ({ side, box: labelBox(position, counts ? width * BOLD_WIDTH + 4 : width, side, lanePx) }))
      .filter(({ box }) => fitsView(box) && isClear(box, taken));
    // The ends of a closure are named even if that covers another station's dot.
    const covering = () => options.find(({ box }) => isClear(box, signs)) ?? options[0];
    const choice = options.find(({ box }) => isClear(box, dots)) ?? ((pressing.has(station) || counts) && covering());
    if (!choice) continue;
    taken.push(choice.box, isSparse ? around(position, 4, 4) : around(position, 30, 14));
    sides.set(station.id, choice.side);
  }
  return { sides, involved: new Set([...involved].map(({ id }) => id)) };
}
