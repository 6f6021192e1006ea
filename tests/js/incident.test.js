import assert from "node:assert/strict";
import { test } from "node:test";
import { spanOf } from "../../assets/js/frame/clock.js";
import { ends, lastEnd, lifted, withClosure, withRestriction } from "../../assets/js/incident/phases.js";
import { closureState, restrictionState, trainState } from "../../assets/js/incident/words.js";
import { matches, toIssue } from "../../assets/js/repath/sheet-lines.js";

const closed = { segment: "A-B", start: 460, until: 550 };
const oneTrack = { segment: "A-B", tracks: 1, start: 550, until: 580 };
const elsewhere = { segment: "C-D", speed_kmh: 40, start: 560, until: 600 };
const facts = { closures: [closed], restrictions: [oneTrack, elsewhere] };
const spans = ({ closures, restrictions }) => [...closures, ...restrictions].map(({ start, until }) => [start, until]);

test("an end without a range may be half as soon or half as late again", () => {
  assert.deepEqual(ends(closed), [505, 550, 595]);
  assert.deepEqual(ends({ start: 0, until_earliest: 10, until_latest: 30 }), [10, 20, 30]);
  assert.ok(Number.isNaN(ends({ start: 0 })[1]));
});

test("a place's later phases move with its closure's end, and other places stay", () => {
  assert.deepEqual(spans(withClosure(facts, closed, { ...closed, until: 610 })), [[460, 610], [610, 640], [560, 600]]);
  assert.deepEqual(["segment:A-B", "station:A"].map((place) => lastEnd(facts, place)), [580, undefined]);
});

test("a phase that begins while a place is closed ends the closure, even one with no end", () => {
  for (const until of [610, undefined]) {
    const before = { closures: [{ ...closed, until }], restrictions: [] };
    assert.deepEqual(spans(withRestriction(before, undefined, oneTrack)), [[460, 550], [550, 580]]);
  }
  assert.deepEqual(withRestriction(facts, undefined, { ...oneTrack, start: 400 }).closures, [closed]);
});

test("reopening ends a closure now if it has begun, and otherwise takes it away", () => {
  assert.deepEqual(spans(lifted(facts, closed, 510)), [[460, 510], [510, 540], [560, 600]]);
  for (const now of [undefined, 460, 550]) assert.deepEqual(lifted(facts, closed, now).closures, []);
  assert.deepEqual(lifted(facts, oneTrack, 560).restrictions[0], { ...oneTrack, until: 560 });
});

test("an end long before the start is on the next day, and a blank is no time", () => {
  assert.deepEqual(spanOf("23:50", "01:00"), { start: 1430, until: 1500 });
  assert.deepEqual(spanOf("09:00", "08:00"), { start: 540, until: 480 });
  assert.deepEqual(spanOf("", "08:00"), { start: undefined, until: 480 });
});

test("facts in words", () => {
  assert.equal(closureState({ ...closed, cause: "points failure" }), "closed from 07:40 until 09:10: points failure");
  assert.equal(closureState({ station: "A", capacity: 1 }), "Station cut to 1 train");
  assert.equal(restrictionState({ ...oneTrack, speed_kmh: 30 }), "one track at 30 km/h from 09:10 until 09:40");
  assert.deepEqual([{ delay_min: 9.6 }, { state: "cancelled" }].map((late) => trainState(late, "York")), ["10 min late at York", "cancelled"]);
});

test("the sheet finds a train's own orders by its whole name, and any text in a line", () => {
  const lines = [
    { train: "20", other: "208", station: "Liège", words: "20 ends here, and forms 208", status: "new" },
    { train: "208", station: "Liège Nord", words: "208 starts here", status: "withdrawn" },
    { train: "7", station: "Ans", words: "7 waits until 08:20", status: "new" },
    { train: "9", station: "Ans", words: "9 is cancelled", status: "new", isIssued: true },
  ];
  const found = (text) => lines.filter(matches(text, lines)).map(({ train }) => train);
  assert.deepEqual(["20", "208", "liege", "nord", "", "x"].map(found), [["20"], ["20", "208"], ["20"], ["208"], ["20", "208", "7", "9"], []]);
  assert.equal(toIssue(lines), "2 new, 1 withdrawn");
});
