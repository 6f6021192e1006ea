// Where the trains and their names go on screen, in pixels.

import { pointAlong } from "../track/course.js";

/**
 * @typedef {import("./movement-trains.js").Position} Position
 * @typedef {{x: number, y: number}} Point
 * @typedef {{x1: number, y1: number, x2: number, y2: number}} Box
 * @typedef {Point & {dx: number, dy: number, scale: number, position: Position}} Marker It heads along (dx, dy).
 * @typedef {{marker: Marker, text: string, box: Box}} Name
 */

export const [HALF_LENGTH_PX, HALF_WIDTH_PX] = [7, 3.5];
const ASIDE_PX = 8;
const QUEUE_STEP_PX = 2 * HALF_WIDTH_PX + 1.5;
const NAME_HEIGHT_PX = 12;
const LONGEST_NAME = 12;
const [FULL_SIZE_FROM_PX, LEAST_SCALE] = [32, 0.55];

/**
 * @param {number} segmentPx The usual length of a segment on screen.
 * @returns {number} Trains shrink on a crowded map, so that it can still be read.
 */
export const scaleFor = (segmentPx) => Math.min(Math.max(segmentPx / FULL_SIZE_FROM_PX, LEAST_SCALE), 1);

/**
 * Trains run to the right of the line, which leaves that free to be clicked. Those that stand at one
 * place line up beside each other, in the order in which they came.
 * @param {Position[]} positions
 * @param {(from: string, to: string) => Point[]} courseOf
 * @param {number} [scale]
 * @returns {Marker[]}
 */
export function markersOf(positions, courseOf, scale = 1) {
  /** @type {Map<string, number>} */
  const queues = new Map();
  const came = (/** @type {Position} */ { wait }) => wait?.since ?? Number.MAX_SAFE_INTEGER;
  return positions.toSorted((a, b) => came(a) - came(b)).map((position) => {
    const { from, to, share, wait } = position;
    const { x, y, dx, dy } = pointAlong(courseOf(from, to), share);
    let aside = ASIDE_PX * scale;
    if (wait) {
      const queue = `${Math.round(x)} ${Math.round(y)} ${Math.abs(dx) > Math.abs(dy) ? dx > 0 : dy > 0}`;
      const ahead = queues.get(queue) ?? 0;
      queues.set(queue, ahead + 1);
      aside += ahead * QUEUE_STEP_PX * scale;
    }
    return { x: x - dy * aside, y: y + dx * aside, dx, dy, scale, position };
  });
}

/**
 * @param {Marker[]} markers
 * @param {Point} point
 * @returns {Marker | undefined} The topmost that is drawn there.
 */
export const markerAt = (markers, point) =>
  markers.findLast(({ x, y, dx, dy, scale }) => {
    const [right, down] = [(point.x - x) / scale, (point.y - y) / scale];
    return Math.abs(right * dx + down * dy) <= HALF_LENGTH_PX + 1 && Math.abs(down * dx - right * dy) <= HALF_WIDTH_PX + 1;
  });

/**
 * @param {string} name
 * @returns {string} As the charts have it. It keeps its end, where long names have their time.
 */
export const shortName = (name) => (name.length <= LONGEST_NAME ? name : `${name.slice(0, 5).trimEnd()}…${name.slice(-5).trimStart()}`);

/**
 * Each name on the side away from the line, or else behind or before its train, if it covers nothing.
 * @param {Marker[]} wanted Those that matter most first.
 * @param {Box[]} taken
 * @param {(text: string) => number} widthOf
 * @returns {Name[]}
 */
export function namesOf(wanted, taken, widthOf) {
  const [boxes, names] = [[...taken], /** @type {Name[]} */ ([])];
  for (const marker of wanted) {
    const { x, y, dx, dy } = marker;
    const text = shortName(marker.position.train.name);
    const [across, down] = [widthOf(text) / 2 + 1, NAME_HEIGHT_PX / 2];
    const own = boxOf(marker);
    const box = [[-dy, dx], [-dx, -dy], [dx, dy]]
      .map(([right, below]) => {
        const isBeside = Math.abs(right) > Math.abs(below);
        const centre = isBeside
          ? { x: right > 0 ? own.x2 + across + 1 : own.x1 - across - 1, y }
          : { x, y: below > 0 ? own.y2 + down + 1 : own.y1 - down - 1 };
        return { x1: centre.x - across, x2: centre.x + across, y1: centre.y - down, y2: centre.y + down };
      })
      .find((a) => !boxes.some((b) => a.x1 < b.x2 && b.x1 < a.x2 && a.y1 < b.y2 && b.y1 < a.y2));
    if (!box) continue;
    boxes.push(box);
    names.push({ marker, text, box });
  }
  return names;
}

/**
 * @param {Marker} marker
 * @returns {Box}
 */
export function boxOf({ x, y, dx, dy, scale }) {
  const reach = (/** @type {number} */ along) => scale * (HALF_WIDTH_PX + Math.abs(along) * (HALF_LENGTH_PX - HALF_WIDTH_PX));
  return { x1: x - reach(dx), x2: x + reach(dx), y1: y - reach(dy), y2: y + reach(dy) };
}
