import assert from "node:assert/strict";
import { test } from "node:test";
import { edited, meanDelay } from "../../assets/js/extra/reading.js";
import { suitableView } from "../../assets/js/repath/views.js";
import { withArrival } from "../../assets/js/yard/arrivals.js";

test("a plan with times opens on its diagram, and then keeps any view that suits it", () => {
  assert.deepEqual(["costs", "tracks"].map((view) => suitableView(view, true, false)), ["diagram", "tracks"]);
  assert.deepEqual(["costs", "grid"].map((view) => suitableView(view, true, true)), ["costs", "diagram"]);
  assert.deepEqual(["grid", "tracks"].map((view) => suitableView(view, false, true)), ["grid", "flows"]);
});

test("an arrival is late or cancelled, and never both", () => {
  const late = withArrival({ cancelled: ["A", "B"] }, "A", 30);
  assert.deepEqual(late, { delays_min: { A: 30 }, cancelled: ["B"] });
  assert.deepEqual(withArrival(late, "A", "cancelled"), { delays_min: {}, cancelled: ["B", "A"] });
  assert.deepEqual(withArrival(late, "A", 0), { delays_min: {}, cancelled: ["B"] });
});

test("vias are added, replaced and taken away", () => {
  const train = { vias: ["A", "B"] };
  const edits = [["via", "C"], ["via-0", "C"], ["via-0", null], ["via-2", null]];
  assert.deepEqual(edits.map((edit) => edited(train, ...edit).vias), [["A", "B", "C"], ["C", "B"], ["B"], ["A", "B"]]);
});

test("a mean delay is three rising numbers", () => {
  assert.deepEqual(meanDelay("0 / 4,5 / 7"), { low: 0, mode: 4.5, high: 7 });
  for (const text of ["3 / 2 / 7", "1 / 2", "1 / 2 / 3 / 4", " / 2 / 3", "1 / 2 / 601"]) assert.equal(meanDelay(text), null);
});
