import assert from "node:assert/strict";
import { test } from "node:test";

import { nextStep, statusWords } from "../../assets/js/book/status.js";

const idle = { isRunning: false, fault: "", done: 0, trials: 0, unsound: 0 };

test("the book can be downloaded only when every plan is made", () => {
  const states = [{}, { isRunning: true, done: 4, trials: 4 }, { done: 3, trials: 4 }, { done: 4, trials: 4 }];
  assert.deepEqual(
    states.map((state) => nextStep({ ...idle, ...state }).label),
    ["Make the book", "Stop", "Go on", "Download the book"],
  );
});

test("the status tells of unsound plans at once", () => {
  assert.equal(statusWords({ ...idle, done: 3, trials: 4, unsound: 1 }), "3 of 4 plans made. 1 failed the check. Click one to open that incident.");
  assert.equal(statusWords({ ...idle, isRunning: true, trials: 4 }), "0 of 4 plans made.");
  assert.equal(statusWords({ ...idle, done: 3, trials: 4, fault: "Lost." }), "Lost.");
});
