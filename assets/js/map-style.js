// How the map looks. Sizes are given in pixels on screen, whatever the zoom.

export const LABEL_PX = 11;
export const LABEL_GAP_PX = 5;
export const CURVED_FROM_PX = 16;

const CROWDED_STATIONS = 300;
const BOXED_UP_TO_ZOOM = 8;
const BUS_BOW_PX = 70;

export function stylesheet(zoom, stationCount, lanePx = 0) {
  const page = getComputedStyle(document.documentElement);
  const colour = (name) => page.getPropertyValue(`--${name}`).trim();
  const px = (size) => size / zoom;
  const isCrowded = stationCount > CROWDED_STATIONS;
  const line = isCrowded ? 0.65 : 1;
  const dot = (size) => ({ width: px(size), height: px(size) });
  const badge = (background) => ({
    color: colour("panel"),
    "font-size": px(LABEL_PX),
    "font-weight": "bold",
    "text-background-color": colour(background),
    // Cytoscape rounds a label's box up to whole units of the map, which are wide from close by.
    "text-background-opacity": zoom > BOXED_UP_TO_ZOOM ? 0 : 1,
    "text-outline-color": colour(background),
    "text-outline-width": zoom > BOXED_UP_TO_ZOOM ? px(4) : 0,
    "text-background-padding": px(2.5),
    "text-events": "yes",
  });

  const rules = {
    core: { "active-bg-opacity": 0 },
    "node, edge": {
      "font-family": page.getPropertyValue("--font").replaceAll('"', ""),
      "overlay-opacity": 0,
      "z-index-compare": "manual",
    },
    node: {
      ...dot(isCrowded ? 1 : 6),
      "background-color": colour(isCrowded ? "track" : "panel"),
      "border-color": colour("muted"),
      "border-width": isCrowded ? 0 : px(1.3),
      // Thousands of points would otherwise take the clicks meant for the track between them.
      events: isCrowded ? "no" : "yes",
      "z-index": isCrowded ? 0 : 10,
    },
    "node.named": {
      ...dot(isCrowded ? 5 : 6),
      label: "data(label)",
      color: colour("muted"),
      "background-color": colour("panel"),
      "border-width": px(1.3),
      "font-size": px(LABEL_PX),
      "text-outline-color": colour("panel"),
      "text-outline-width": px(2),
      "text-valign": "center",
      events: "yes",
      "z-index": 10,
    },
    "node.right": { "text-halign": "right", "text-margin-x": px(LABEL_GAP_PX - 3 + lanePx) },
    "node.left": { "text-halign": "left", "text-margin-x": px(3 - LABEL_GAP_PX - lanePx) },
    "node.above": { "text-valign": "top", "text-margin-y": px(4 - LABEL_GAP_PX - lanePx) },
    "node.below": { "text-valign": "bottom", "text-margin-y": px(LABEL_GAP_PX - 4 + lanePx) },
    "node.involved": { color: colour("ink") },
    // Unlike a straight edge, a haystack edge is drawn even where its stations overlap.
    edge: {
      width: `mapData(use, 0, 1, ${px(1.1 * line)}, ${px(3)})`,
      "line-color": colour("track"),
      "curve-style": "haystack",
      "z-index": 1,
    },
    "edge.fast": { "line-color": colour("fast-track") },
    [`edge.parallel[span > ${px(CURVED_FROM_PX).toFixed(6)}]`]: {
      "curve-style": "bezier",
      // Cytoscape bends a curve clear of its arrows, even absent ones, at their unzoomed size.
      "arrow-scale": Math.min(1, px(0.3)),
      "control-point-step-size": px(isCrowded ? 10 : 22),
    },
    [`edge.bent[span > ${px(CURVED_FROM_PX).toFixed(6)}]`]: {
      "curve-style": "segments",
      "edge-distances": "node-position",
      // An edge whose first bend lies within its station would otherwise not be drawn.
      "source-endpoint": "inside-to-node",
      "target-endpoint": "inside-to-node",
      "segment-weights": (edge) => edge.data("bends").map(([along]) => along),
      "segment-distances": (edge) => edge.data("bends").map(([, aside]) => aside * edge.data("span")),
      "arrow-scale": Math.min(1, px(0.3)),
    },
    "edge.doubted": { width: px(3), "line-color": colour("full"), "line-style": "dashed", "line-dash-pattern": [px(2), px(3)], "z-index": 2 },
    "edge.one-way": {
      "mid-target-arrow-shape": "triangle",
      "mid-target-arrow-color": colour("muted"),
      "arrow-scale": Math.min(1, px(0.5)),
    },
    "edge.detour": {
      width: `mapData(share, 0, 1, ${px(1.5)}, ${px(7 * line)})`,
      "line-color": colour("detour"),
      "line-cap": "round",
      "z-index": 3,
    },
    ".full": {
      "underlay-color": colour("full"),
      "underlay-opacity": 0.85,
      "underlay-padding": px(6 * line),
      "underlay-shape": "ellipse",
    },
    "edge.full": { "z-index": 2 },
    "edge.weak": {
      width: `mapData(heat, 0, 1, ${px(1.5)}, ${px(8 * line)})`,
      "line-color": `mapData(heat, 0, 1, ${colour("full")}, ${colour("closed")})`,
      "line-cap": "round",
      "z-index": 3,
    },
    "edge.removed": { display: "none" },
    "edge.sketch": { width: px(3), "line-color": colour("good"), "z-index": 6 },
    "node.sketch": { ...dot(9), "background-color": colour("good"), events: "yes", "z-index": 11 },
    "edge.aside": { "line-opacity": 0.3 },
    "edge.aside.full": { "underlay-opacity": 0.25 },
    "edge.former": {
      width: px(2.5),
      "line-color": colour("chosen"),
      "line-style": "dashed",
      "line-cap": "butt",
      "line-dash-pattern": [px(2), px(3)],
      "z-index": 4,
    },
    "edge.chosen": { width: px(5 * line), "line-color": colour("chosen"), "line-cap": "round", "z-index": 5 },
    "node.chosen": { ...dot(9), "background-color": colour("chosen"), "border-color": colour("panel"), "z-index": 11 },
    "node.turning, node.holding": {
      "border-color": colour("panel"),
      "border-width": px(1),
      "font-weight": "bold",
      events: "yes",
      "z-index": 12,
    },
    "node.turning": { ...dot(15), shape: "diamond", color: colour("turned"), "background-color": colour("turned"), "z-index": 13 },
    "node.holding": { ...dot(12), shape: "triangle", color: colour("held"), "background-color": colour("held") },
    "node.named.turning, node.named.holding": {
      label: (node) => `${node.data("label")}: ${node.data("orders")}`,
      "text-background-color": colour("panel"),
      "text-background-opacity": 0.85,
    },
    "edge.bus": {
      ...badge("good"),
      label: "data(words)",
      width: px(2.5),
      "line-color": colour("good"),
      "line-style": "dashed",
      "line-dash-pattern": [px(7), px(4)],
      "curve-style": "unbundled-bezier",
      "control-point-distances": (edge) => edge.data("side") * Math.max(px(BUS_BOW_PX), edge.data("span") / 4),
      "arrow-scale": Math.min(1, px(0.3)),
      events: "no",
      "text-events": "no",
      "z-index": 8,
    },
    "edge.badged": { ...badge("chosen"), label: "data(badge)", "z-index": 9 },
    "edge.gauged": { ...badge("page"), color: colour("ink"), "font-weight": "normal", label: "data(badge)", "z-index": 9 },
    ".over": { "underlay-color": colour("closed"), "underlay-opacity": 0.85, "underlay-padding": px(6) },
    "edge.over.gauged": badge("closed"),
    "edge.single, edge.slow": {
      ...badge("restricted"),
      label: "data(sign)",
      "font-size": px(LABEL_PX - 1),
      "text-background-padding": px(1.5),
      width: px(4.5),
      "line-color": colour("restricted"),
      "line-opacity": 1,
      "z-index": 11,
    },
    "edge.slow": { "line-style": "dashed", "line-cap": "butt", "line-dash-pattern": [px(3), px(2)] },
    "node.narrow": {
      ...dot(13),
      shape: "rectangle",
      "border-color": colour("restricted"),
      "border-width": px(3),
      "font-weight": "bold",
      events: "yes",
      "z-index": 13,
    },
    "edge.closed, edge.limited": {
      "line-opacity": 1,
      ...badge("closed"),
      width: px(3.5),
      "line-color": colour("closed"),
      "line-style": "dashed",
      "line-cap": "butt",
      "line-dash-pattern": [px(6), px(4)],
      "z-index": 12,
    },
    "edge.closed": { label: "✕" },
    "edge.limited": { label: (edge) => `≤ ${edge.data("left")}`, "line-dash-pattern": [px(10), px(2)] },
    "node.closed, node.limited": {
      ...dot(12),
      shape: "rectangle",
      color: colour("closed"),
      "background-color": colour("closed"),
      "border-color": colour("closed"),
      "font-weight": "bold",
      events: "yes",
      "z-index": 13,
    },
    "node.limited": { "background-color": colour("panel"), "border-width": px(2.5) },
  };
  return Object.entries(rules).map(([selector, style]) => ({ selector, style }));
}
