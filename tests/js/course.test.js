import assert from "node:assert/strict";
import { test } from "node:test";
import { courseOf, distanceTo, pointAlong } from "../../assets/js/track/course.js";

const course = courseOf({ x: 0, y: 0 }, { x: 80, y: 0 }, [[0.5, 0.375]]);

test("a bend to the right of a line that runs east is lower on screen", () => {
  assert.deepEqual(course[1], { x: 40, y: 30 });
});

test("a click is measured from the bends, not from the straight line", () => {
  assert.deepEqual([distanceTo(course, { x: 40, y: 32 }), distanceTo(course, { x: 40, y: 0 })], [2, 24]);
});

test("a train follows the bends, and stays put on a line of no length", () => {
  assert.deepEqual(pointAlong(course, 0.75), { x: 60, y: 15, dx: 0.8, dy: -0.6 });
  assert.deepEqual(pointAlong([course[1], course[1]], 0.5), { x: 40, y: 30, dx: 1, dy: 0 });
});
