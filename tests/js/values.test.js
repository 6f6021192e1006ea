import assert from "node:assert/strict";
import { test } from "node:test";
import { clock, dayClock, minutesOf } from "../../assets/js/frame/clock.js";
import { pushed, sliderFault, stationCalled, withValue } from "../../assets/js/frame/values.js";

test("a nested value is set in a copy, and null takes it away with its empty levels", () => {
  const before = { yard: { confidence: 0.9 }, whole: true };
  assert.deepEqual(withValue(before, ["yard", "lag"], 0), { yard: { confidence: 0.9, lag: 0 }, whole: true });
  assert.deepEqual(withValue(before, ["yard", "confidence"], null), { whole: true });
  assert.deepEqual(before, { yard: { confidence: 0.9 }, whole: true });
});

test("an id that is also a property of every object is only a key", () => {
  assert.equal(JSON.stringify(withValue({}, ["constructor", "__proto__"], 2)), '{"constructor":{"__proto__":2}}');
});

test("a corner pushes its neighbours along", () => {
  assert.deepEqual(pushed([10, 20, 30, 40], 1, 35), [10, 35, 35, 40]);
  assert.deepEqual(pushed([10, 20, 30, 40], 2, 5), [5, 5, 5, 40]);
});

test("more can be typed than the slider reaches, but no fraction of a count", () => {
  const days = { scale: [1, 14, 1], typed: [1, 2800] };
  assert.equal(sliderFault(28, days), "");
  for (const value of [0, 2801, 2.5, NaN]) assert.equal(sliderFault(value, days), "Give a whole number from 1 to 2,800.");
  assert.equal(sliderFault(2, { scale: [0, 1, 0.1], complaint: "Too much." }), "Too much.");
});

test("a station is found by its name, its id or a beginning that no other has", () => {
  const stations = [["York", "YRK"], ["York Road", "YRD"], ["Leeds", "LDS"]];
  assert.deepEqual(["york", "YRD", "le", "yo", "x"].map((text) => stationCalled(text, stations)), ["YRK", "YRD", "LDS", undefined, undefined]);
});

test("times are read and written past midnight", () => {
  assert.deepEqual(["9:30", "0930", " 25.10 ", "9:70", ""].map(minutesOf), [570, 570, 1510, NaN, NaN]);
  assert.deepEqual([clock(1459.6), dayClock(1459.6), dayClock(59.6)], ["24:20", "00:20 +1", "01:00"]);
});
