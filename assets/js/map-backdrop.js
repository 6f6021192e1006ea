// The track of a vast network, painted on a canvas under Cytoscape in a few strokes.
// Cytoscape then holds only what is named or closed.

import { element } from "./dash.js";

const DOTS_UP_TO = 1500;

/** The marks that are painted, from the bottom up: a colour, and a width from the segment's figures. */
const PAINTS = {
  full: { colour: "full", width: () => 8 },
  detour: { colour: "detour", width: ({ share }) => 1.5 + 3 * share },
  weak: { colour: ({ heat }) => (heat > 0.5 ? "closed" : "full"), width: ({ heat }) => 1.5 + 4 * heat },
  former: { colour: "chosen", width: () => 2.5, dash: [2, 3] },
  chosen: { colour: "chosen", width: () => 3.5 },
};

export const isPainted = (mark, place) => place.startsWith("segment:") && (mark in PAINTS || mark === "aside");

/** Gives the canvas, and a function that repaints it in the next frame. `marked` has each mark's places. */
export function backdrop(cy, atlas, marked) {
  const canvas = element("canvas", { className: "backdrop" });
  const byUse = [...Map.groupBy(atlas.segments, ({ use }) => Math.ceil(use * 3) / 3)].sort(([a], [b]) => a - b);
  let isDue = false;

  function paint() {
    isDue = false;
    if (cy.destroyed()) return;
    const [zoom, pan, { x1, x2, y1, y2 }] = [cy.zoom(), cy.pan(), cy.extent()];
    Object.assign(canvas, { width: cy.width() * devicePixelRatio, height: cy.height() * devicePixelRatio });
    const [pen, page] = [canvas.getContext("2d"), getComputedStyle(document.documentElement)];
    pen.scale(devicePixelRatio, devicePixelRatio);
    const at = ({ x, y }) => [x * zoom + pan.x, y * zoom + pan.y];

    function stroke(segments, colour, lineWidth, globalAlpha = 1, dash = []) {
      Object.assign(pen, { strokeStyle: page.getPropertyValue(`--${colour}`), lineWidth, globalAlpha });
      pen.setLineDash(dash);
      pen.beginPath();
      for (const { ends: [a, b] } of segments) {
        if ((a.x < x1 && b.x < x1) || (a.x > x2 && b.x > x2) || (a.y < y1 && b.y < y1) || (a.y > y2 && b.y > y2)) continue;
        pen.moveTo(...at(a));
        pen.lineTo(...at(b));
      }
      pen.stroke();
    }

    // From afar, lines with no trains fade and minor stations are left out.
    const inView = atlas.stations.filter(({ x, y }) => x1 < x && x < x2 && y1 < y && y < y2);
    const isNear = inView.length <= DOTS_UP_TO;
    for (const [use, segments] of byUse) {
      stroke(segments, use > 0.5 ? "fast-track" : "track", isNear ? 1 + 1.5 * use : 1, use || isNear ? 1 : 0.45);
    }
    for (const [mark, { colour, width, dash }] of Object.entries(PAINTS)) {
      const segments = [...(marked.get(mark) ?? [])].map((id) => atlas.places.get(id)).filter((place) => place?.ends);
      const isAside = marked.get("aside")?.size && ["full", "detour"].includes(mark);
      for (const [size, alike] of Map.groupBy(segments, width)) {
        stroke(alike, colour.call?.(null, alike[0]) ?? colour, size * (isNear ? 1 : 0.75), isAside ? 0.3 : 1, dash);
      }
    }
    Object.assign(pen, { fillStyle: page.getPropertyValue("--muted"), globalAlpha: 0.6 });
    for (const [x, y] of isNear ? inView.map(at) : []) pen.fillRect(x - 1, y - 1, 2, 2);
  }

  function repaint() {
    if (!isDue) requestAnimationFrame(paint);
    isDue = true;
  }

  cy.container().before(canvas);
  cy.on("viewport resize", repaint);
  return { canvas, repaint };
}
