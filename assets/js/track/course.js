// The course of a segment on the map: straight, or by its bends. The server's side is components/bends.py.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {[along: number, aside: number]} Bend In lengths of the straight line.
 */

/**
 * @param {Point} a
 * @param {Point} b
 * @param {Bend[]} [bends]
 * @returns {Point[]} From the first end to the second.
 */
export function courseOf(a, b, bends = []) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  return [a, ...bends.map(([along, aside]) => ({ x: a.x + along * dx - aside * dy, y: a.y + along * dy + aside * dx })), b];
}

/**
 * @param {Point[]} course
 * @returns {{a: Point, dx: number, dy: number, length: number}[]}
 */
const legsOf = (course) =>
  course.slice(1).map((b, index) => {
    const a = course[index];
    return { a, dx: b.x - a.x, dy: b.y - a.y, length: Math.hypot(b.x - a.x, b.y - a.y) };
  });

/**
 * @param {Point[]} course
 * @param {Point} point
 * @returns {number}
 */
export function distanceTo(course, { x, y }) {
  const distances = legsOf(course).map(({ a, dx, dy, length }) => {
    const along = Math.max(0, Math.min(1, ((x - a.x) * dx + (y - a.y) * dy) / (length ** 2 || 1)));
    return Math.hypot(a.x + along * dx - x, a.y + along * dy - y);
  });
  return Math.min(...distances);
}

/**
 * @param {Point[]} course
 * @param {number} share Of its length.
 * @returns {Point & {dx: number, dy: number}} The place, and the heading there.
 */
export function pointAlong(course, share) {
  const legs = legsOf(course).filter(({ length }) => length);
  let left = share * legs.reduce((sum, { length }) => sum + length, 0);
  for (const [index, { a, dx, dy, length }] of legs.entries()) {
    if (left <= length || index === legs.length - 1) {
      return { x: a.x + (left * dx) / length, y: a.y + (left * dy) / length, dx: dx / length, dy: dy / length };
    }
    left -= length;
  }
  return { x: course[0].x, y: course[0].y, dx: 1, dy: 0 };
}
