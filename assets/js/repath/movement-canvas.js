// Paints the trains on one canvas above the map.

import { element } from "../dash.js";
import { HALF_LENGTH_PX, HALF_WIDTH_PX, boxOf, markerAt, markersOf, namesOf, scaleFor } from "./movement-layout.js";

/**
 * @typedef {import("./movement-layout.js").Marker} Marker
 * @typedef {import("./movement-layout.js").Box} Box
 * @typedef {import("./movement-trains.js").Position} Position
 */

/** Each state's colour, from the bottom up. */
const COLOURS = { planned: "muted", late: "held", diverted: "detour", turned: "turned", failed: "closed" };
const RANKS = Object.keys(COLOURS);
const MOST_NAMES = 80;
/** With less of the map than this for each train, those on time go unnamed. */
const ROOMY_PX2 = 5000;
/** Of smaller trains, only those that have failed or are selected are named. */
const NAMED_FROM_SCALE = 0.7;
const LANE_PX = 9;
const LABEL_PADDING = 2;
const FAR = 1e5;

export class TrainCanvas {
  /** @type {Marker[]} */
  markers = [];
  #canvas = element("canvas", { className: "trains-canvas", ariaHidden: "true" });
  /** @type {Position[]} */
  #positions = [];
  /** @type {string | undefined} */
  #picked;
  /** @type {Map<string, number>} */
  #widths = new Map();
  /**
   * What was read from the page since the map was last drawn.
   * @type {{colours: Record<string, string>, font: string, labels: Box[]} | null}
   */
  #look = null;
  #usualSpan;
  #follow = () => {
    this.#look = null;
    this.#paint();
  };

  /** @param {{cy: any, atlas: import("../map-atlas.js").Atlas}} network */
  constructor({ cy, atlas }) {
    this.cy = cy;
    this.atlas = atlas;
    const spans = atlas.segments.map(({ span }) => span).sort((a, b) => a - b);
    this.#usualSpan = spans[spans.length >> 1] ?? 0;
    this.cy.container().after(this.#canvas);
    this.cy.on("render", this.#follow);
  }

  close() {
    this.cy.off("render", this.#follow);
    this.#canvas.remove();
  }

  /**
   * @param {Position[]} positions
   * @param {string} [picked] The train that is selected.
   */
  show(positions, picked) {
    [this.#positions, this.#picked] = [positions, picked];
    this.#paint();
  }

  /**
   * @param {{x: number, y: number}} point
   * @returns {Position | undefined}
   */
  at(point) {
    return markerAt(this.markers, point)?.position;
  }

  /** @returns {number} The room that the trains need beside a line. */
  get lanePx() {
    return LANE_PX * this.#scale ** 2;
  }

  get #scale() {
    return scaleFor(this.#usualSpan * this.cy.zoom());
  }

  #read() {
    const page = getComputedStyle(document.documentElement);
    const names = [...Object.values(COLOURS), "panel", "chosen"];
    const only = { includeNodes: false, includeEdges: false, includeOverlays: false, includeUnderlays: false };
    const labelled = this.cy.elements(".named, edge.closed, edge.limited, edge.single, edge.slow");
    // Cytoscape pads a label's box in the map's own units, which grow with the zoom.
    const spare = LABEL_PADDING * this.cy.zoom();
    const tight = (/** @type {Box} */ { x1, y1, x2, y2 }) => ({ x1: x1 + spare, y1: y1 + spare, x2: x2 - spare, y2: y2 - spare });
    return {
      colours: Object.fromEntries(names.map((name) => [name, page.getPropertyValue(`--${name}`)])),
      font: `600 10px ${page.getPropertyValue("--font")}`,
      labels: labelled.map((/** @type {any} */ place) => tight(place.renderedBoundingBox(only))),
    };
  }

  #paint() {
    const { cy } = this;
    if (cy.destroyed()) return;
    const [width, height, zoom, pan] = [cy.width(), cy.height(), cy.zoom(), cy.pan()];
    const size = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
    if (size.width !== this.#canvas.width || size.height !== this.#canvas.height) Object.assign(this.#canvas, size);
    /** @type {CanvasRenderingContext2D} */
    const pen = this.#canvas.getContext("2d");
    const { colours, font, labels } = (this.#look ??= this.#read());
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);

    const isPicked = (/** @type {Marker} */ { position }) => position.train.name === this.#picked;
    const rank = (/** @type {Marker} */ marker) => (isPicked(marker) ? RANKS.length : RANKS.indexOf(marker.position.state));
    const tint = (/** @type {Marker} */ marker) => colours[isPicked(marker) ? "chosen" : COLOURS[marker.position.state]];
    const onScreen = (/** @type {{x: number, y: number}} */ { x, y }) => ({ x: x * zoom + pan.x, y: y * zoom + pan.y });
    const courseOf = (/** @type {string} */ from, /** @type {string} */ to) => this.atlas.courseBetween(from, to).map(onScreen);
    this.markers = markersOf(this.#positions, courseOf, this.#scale)
      .filter(({ x, y }) => x > 0 && y > 0 && x < width && y < height)
      .sort((a, b) => rank(a) - rank(b));

    Object.assign(pen, { strokeStyle: colours.panel, lineWidth: 2 * this.#scale, lineJoin: "round", font, textBaseline: "middle" });
    for (const marker of this.markers) {
      outline(pen, marker, isPicked(marker) || marker.position.state === "failed" ? 1.25 : marker.scale);
      pen.fillStyle = tint(marker);
      pen.stroke();
      pen.fill();
    }

    const isRoomy = this.markers.length * ROOMY_PX2 < width * height;
    const leastNamed = RANKS.indexOf(this.#scale < NAMED_FROM_SCALE ? "failed" : isRoomy ? "planned" : "late");
    const wanted = this.markers.filter((marker) => rank(marker) >= leastNamed).reverse().slice(0, MOST_NAMES);
    const taken = [...labels, ...this.markers.map(boxOf), ...edgesOf(width, height)];
    pen.lineWidth = 3;
    for (const { marker, text, box } of namesOf(wanted, taken, (words) => this.#widthOf(pen, words))) {
      pen.fillStyle = tint(marker);
      pen.strokeText(text, box.x1 + 1, (box.y1 + box.y2) / 2 + 0.5);
      pen.fillText(text, box.x1 + 1, (box.y1 + box.y2) / 2 + 0.5);
    }
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {string} text
   * @returns {number}
   */
  #widthOf(pen, text) {
    const width = this.#widths.get(text) ?? pen.measureText(text).width;
    this.#widths.set(text, width);
    return width;
  }
}

/**
 * A body with a pointed nose.
 * @param {CanvasRenderingContext2D} pen
 * @param {Marker} marker
 * @param {number} scale
 */
function outline(pen, { x, y, dx, dy }, scale) {
  pen.beginPath();
  for (const [ahead, aside] of [[1, 0], [0.3, 1], [-1, 1], [-1, -1], [0.3, -1]]) {
    const [along, across] = [ahead * HALF_LENGTH_PX * scale, aside * HALF_WIDTH_PX * scale];
    pen.lineTo(x + along * dx - across * dy, y + along * dy + across * dx);
  }
  pen.closePath();
}

/**
 * @param {number} width
 * @param {number} height
 * @returns {Box[]} All that is outside the canvas.
 */
function edgesOf(width, height) {
  const all = { x1: -FAR, y1: -FAR, x2: FAR, y2: FAR };
  return [{ ...all, x2: 0 }, { ...all, y2: 0 }, { ...all, x1: width }, { ...all, y1: height }];
}
