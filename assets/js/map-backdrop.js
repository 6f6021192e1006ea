// The track of a vast network, painted on a canvas under Cytoscape in a few strokes.
// Cytoscape then holds only what is named or closed and, from near by, what is not a plain line.

import { element } from "./dash.js";
import { CURVED_FROM_PX } from "./map-style.js";

const NEAR_UP_TO_STATIONS = 1500;
const DOTS_UP_TO_STATIONS = 400;
const MOST_DETAILS = 150;

/** The marks that are painted, from the bottom up: a colour, and a width from the segment's figures. */
const PAINTS = {
  doubted: { colour: "full", width: () => 2, dash: [2, 3] },
  full: { colour: "full", width: () => 8 },
  detour: { colour: "detour", width: ({ share }) => 1.5 + 3 * share },
  weak: { colour: ({ heat }) => (heat > 0.5 ? "closed" : "full"), width: ({ heat }) => 1.5 + 4 * heat },
  former: { colour: "chosen", width: () => 2.5, dash: [2, 3] },
  chosen: { colour: "chosen", width: () => 3.5 },
};

export const isPainted = (mark, place) => place.startsWith("segment:") && (mark in PAINTS || mark === "aside");

const is = (kind, segment) => segment.element.classes.includes(kind);

const mayCross = ({ x1, x2, y1, y2 }, { ends: [a, b] }) =>
  !((a.x < x1 && b.x < x1) || (a.x > x2 && b.x > x2) || (a.y < y1 && b.y < y1) || (a.y > y2 && b.y > y2));

/**
 * Gives the canvas; `repaint`, which paints it in the next frame; and `details`, which names the
 * segments in view that Cytoscape should draw. `marked` has each mark's places.
 */
export function backdrop(cy, atlas, marked) {
  const canvas = element("canvas", { className: "backdrop" });
  const busyness = ({ use }) => Math.ceil(use * 3) / 3;
  const byUse = atlas.segments.toSorted((a, b) => a.use - b.use);
  const kinds = Map.groupBy(byUse, (segment) => [busyness(segment), is("fast", segment)].join());
  const special = atlas.segments.filter((segment) => is("parallel", segment) || is("one-way", segment));
  let isDue = false;

  function details() {
    const view = cy.extent();
    const seen = special.filter((segment) => segment.span * cy.zoom() > CURVED_FROM_PX && mayCross(view, segment));
    return seen.length > MOST_DETAILS ? [] : seen.map(({ id }) => id);
  }

  function paint() {
    isDue = false;
    if (cy.destroyed()) return;
    const [zoom, pan, view] = [cy.zoom(), cy.pan(), cy.extent()];
    Object.assign(canvas, { width: cy.width() * devicePixelRatio, height: cy.height() * devicePixelRatio });
    const [pen, page] = [canvas.getContext("2d"), getComputedStyle(document.documentElement)];
    const held = new Set(cy.edges().map((edge) => edge.id()));
    pen.scale(devicePixelRatio, devicePixelRatio);
    const at = ({ x, y }) => [x * zoom + pan.x, y * zoom + pan.y];

    function stroke(segments, colour, lineWidth, globalAlpha = 1, dash = []) {
      Object.assign(pen, { strokeStyle: page.getPropertyValue(`--${colour}`), lineWidth, globalAlpha });
      pen.setLineDash(dash);
      pen.beginPath();
      for (const segment of segments) {
        if (!mayCross(view, segment) || held.has(segment.id)) continue;
        pen.moveTo(...at(segment.ends[0]));
        for (const point of segment.course) pen.lineTo(...at(point));
      }
      pen.stroke();
    }

    // From afar, lines with no trains fade and minor stations are left out.
    const inView = atlas.stations.filter(({ x, y }) => view.x1 < x && x < view.x2 && view.y1 < y && y < view.y2);
    const isNear = inView.length <= NEAR_UP_TO_STATIONS;
    for (const alike of kinds.values()) {
      const [use, colour] = [busyness(alike[0]), is("fast", alike[0]) ? "fast-track" : "track"];
      stroke(alike, colour, isNear || use > 0.5 ? 0.8 + 2 * use : 1, use || isNear ? 1 : 0.45);
    }
    for (const [mark, { colour, width, dash }] of Object.entries(PAINTS)) {
      const segments = [...(marked.get(mark) ?? [])].map((id) => atlas.places.get(id)).filter((place) => place?.ends);
      const isAside = marked.get("aside")?.size && ["full", "detour"].includes(mark);
      for (const [size, alike] of Map.groupBy(segments, width)) {
        stroke(alike, colour.call?.(null, alike[0]) ?? colour, size * (isNear ? 1 : 0.75), isAside ? 0.3 : 1, dash);
      }
    }
    Object.assign(pen, { fillStyle: page.getPropertyValue("--muted"), globalAlpha: 0.6 });
    for (const [x, y] of inView.length <= DOTS_UP_TO_STATIONS ? inView.map(at) : []) pen.fillRect(x - 1, y - 1, 2, 2);
  }

  function repaint() {
    if (!isDue) requestAnimationFrame(paint);
    isDue = true;
  }

  cy.container().before(canvas);
  cy.on("viewport resize", repaint);
  return { canvas, repaint, details };
}
