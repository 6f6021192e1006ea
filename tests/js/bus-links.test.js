import assert from "node:assert/strict";
import { test } from "node:test";
import { busArcs } from "../../assets/js/repath/bus-links.js";

test("two links along one line bow to opposite sides, whichever end is named first", () => {
  const at = { a: { x: 0, y: 0 }, b: { x: 30, y: 40 }, c: { x: 60, y: 80 } };
  const links = [{ ends: ["a", "b"], words: "2 buses" }, { ends: ["c", "a"], words: "1 bus" }];
  const arcs = busArcs(links, (place) => at[place]).map(({ data }) => [data.source, data.side, data.span, data.words]);
  assert.deepEqual(arcs, [["a", 1, 50, "2 buses"], ["a", -1, 100, "1 bus"]]);
});
