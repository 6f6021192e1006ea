import assert from "node:assert/strict";
import { test } from "node:test";
import { boxOf, markerAt, markersOf, namesOf, scaleFor, shortName } from "../../assets/js/repath/movement-layout.js";
import { notesOf, shownAt } from "../../assets/js/repath/movement-phases.js";
import { positionsAt, unpack, wordsOn } from "../../assets/js/repath/movement-trains.js";

/** @typedef {import("../../assets/js/repath/movement-trains.js").Sent} Sent */

// It leaves A at 60, is at B from 180 to 240, and at C from 840 to 900.
const USUAL = { name: "1", route: 0, steps: [0, 60, 120, 60, 600, 60] };
const trainsOf = (/** @type {Partial<Sent>[]} */ ...own) =>
  unpack({ stations: ["A", "B", "C"], routes: [[0, 1, 2], [2, 1, 0]], trains: own.map((train) => ({ ...USUAL, ...train })) });
const courseOf = (/** @type {string[]} */ ...ends) => ends.map((station) => ({ x: 100 * "ABC".indexOf(station), y: 50 }));

test("a train is seen from its first time to its last, and moves evenly between stations", () => {
  const at = (/** @type {number} */ time) => positionsAt(trainsOf({}), time).map(({ from, share, wait }) => [from, share, Boolean(wait)]);
  assert.deepEqual([-1, 901].flatMap(at), []);
  assert.deepEqual([0, 60, 90].flatMap(at), [["A", 0, true], ["A", 0, true], ["A", 0.25, false]]);
  assert.deepEqual([180, 240, 540].flatMap(at), [["B", 0, true], ["B", 0, true], ["B", 0.5, false]]);
  assert.deepEqual([840, 900].flatMap(at), [["B", 1, true], ["B", 1, true]]);
});

test("times may be before midnight, and a segment may take none", () => {
  const trains = trainsOf({ steps: [-120, 0, 0, 0, 240, 0] });
  assert.deepEqual([-120, 0, 120].map((time) => positionsAt(trains, time)[0].share), [0, 0.5, 1]);
});

test("a failed train stands on the line, and goes on late", () => {
  const trains = trainsOf({ stands: [[1, 0.5, 300, 780]], states: [[300, "failed"], [780, "late"]] });
  const seen = [270, 500, 810].map((time) => positionsAt(trains, time)[0]);
  assert.deepEqual(seen.map(({ share, state }) => [share, state]), [[0.25, "planned"], [0.5, "failed"], [0.75, "late"]]);
  assert.deepEqual(wordsOn(seen[1], (name) => name), ["Failed or trapped · to C", "Stands between B and C until 00:13"]);
  assert.equal(wordsOn(positionsAt(trains, 850)[0], (name) => name)[1], "Stands at C until 00:15");
});

test("trains keep to the right, and those that stand line up in the order of their coming", () => {
  const trains = trainsOf({ name: "second" }, { name: "first", steps: [0, 0, 100, 200, 600, 0] }, { name: "opposing", route: 1 });
  const markers = markersOf(positionsAt(trains, 200), courseOf);
  const places = Object.fromEntries(markers.map(({ x, y, dx, position }) => [position.train.name, [x, y, dx]]));
  assert.deepEqual(places, { first: [100, 58, 1], second: [100, 66.5, 1], opposing: [100, 42, -1] });
  assert.equal(markerAt(markers, { x: 105, y: 67 })?.position.train.name, "second");
  assert.equal(markerAt(markers, { x: 100, y: 50 }), undefined, "the line itself stays free");
});

test("trains shrink on a crowded map, and still leave the line free", () => {
  assert.deepEqual([1, 24, 500].map(scaleFor), [0.55, 0.75, 1]);
  const markers = markersOf(positionsAt(trainsOf({}), 120), courseOf, scaleFor(1));
  assert.deepEqual([51, 54].map((y) => Boolean(markerAt(markers, { x: 50, y }))), [false, true]);
});

test("a name goes beside its train, else behind or before it, or is left out", () => {
  const markers = markersOf(positionsAt(trainsOf({}), 120), courseOf);
  const boxesBeside = (/** @type {ReturnType<typeof boxOf>[]} */ ...taken) => namesOf(markers, taken, () => 20).map(({ box }) => box);
  assert.ok(boxesBeside()[0].y1 > boxOf(markers[0]).y2);
  assert.ok(boxesBeside({ x1: 0, x2: 200, y1: 66, y2: 90 })[0].x2 < boxOf(markers[0]).x1);
  assert.deepEqual(boxesBeside({ x1: 0, x2: 200, y1: 0, y2: 90 }), []);
  assert.deepEqual(["L101", "Yellow line 07:42"].map(shortName), ["L101", "Yello…07:42"]);
});

const PHASES = [
  { places: ["a"], mark: "slow", sign: "30", since: 25, until: 40, words: "slow" },
  { places: ["a"], mark: "closed", sign: "", since: 10, until: 20, words: "closed" },
  { places: ["a", "b"], mark: "single", sign: "1 track", since: 20, until: 30, words: "one track" },
];
const shown = (/** @type {number} */ time, isResting = false) => {
  const { restrictions, open } = shownAt(PHASES, time, isResting);
  return [open.length ? "open" : "closed", ...restrictions.map(({ place, mark, sign }) => `${place} ${mark} ${sign}`.trim())];
};

test("a place shows the gravest phase that holds at the slider's time", () => {
  assert.deepEqual([5, 10, 40].map((time) => shown(time)), [["open"], ["closed"], ["open"]]);
  assert.deepEqual(shown(20), ["open", "a single 1 track", "b single"]);
  assert.deepEqual(shown(27), ["open", "a single 1 track, 30", "b single"]);
  assert.deepEqual(shown(30), ["open", "a slow 30"]);
});

test("at rest, a place with nothing in force shows what comes next, or its closure", () => {
  assert.deepEqual([5, 35, 50].map((time) => shown(time, true)), [["closed", "b single"], ["open", "a slow 30"], ["closed"]]);
  assert.deepEqual(notesOf(PHASES), { a: ["closed", "one track", "slow"], b: ["one track"] });
});
