import assert from "node:assert/strict";
import { test } from "node:test";
import { changesFor, headline, isInForce, isLiveFile } from "../../assets/js/incident/live-update.js";

const own = { train: "1", state: "failed" };
const [old, fresh] = ["2", "3"].map((train) => ({ train, state: "late", live: true }));
const update = { time: 480, day: "2026-03-11", lateTrains: [fresh], notes: [] };

test("an update replaces the live rows, and keeps the user's and the case's", () => {
  assert.deepEqual(changesFor({ late_trains: [old, own] }, [], update), { late_trains: [own, fresh], now: 480 });
  assert.deepEqual(changesFor({}, [own], update), { late_trains: [own, fresh], now: 480 });
  assert.deepEqual(changesFor({ late_trains: [] }, [own], update), { late_trains: [fresh], now: 480 });
});

test("the clock does not go back before the issued plan", () => {
  assert.equal(changesFor({ issued: { time: 490 } }, [], update)?.now, 490);
});

test("an update that says nothing new changes nothing", () => {
  assert.equal(changesFor({ late_trains: [fresh, own], now: 480 }, [], update), null);
  assert.equal(changesFor({ late_trains: [fresh, own], now: 479 }, [], update)?.now, 480);
});

test("an update that was undone is no longer in force", () => {
  assert.deepEqual([{ late_trains: [own, fresh] }, { late_trains: [old] }, {}].map((s) => isInForce(s, update)), [true, false, false]);
});

test("the headline counts trains, not rows", () => {
  const lateTrains = [fresh, fresh, { train: "4", state: "cancelled" }];
  assert.equal(headline({ ...update, lateTrains }), "At 08:00 on 2026-03-11: 1 train late, 1 cancelled.");
  assert.equal(headline({ ...update, time: 1455, lateTrains: [] }), "At 00:15 +1 on 2026-03-11: no train late.");
});

test("only a .pb file is taken for live delays", () => {
  assert.deepEqual(["a.pb", "A.PB", "a.pb.csv"].map((name) => isLiveFile({ name })), [true, true, false]);
});
