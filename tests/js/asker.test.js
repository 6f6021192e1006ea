import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settled } from "node:timers/promises";
import { Asker } from "../../assets/js/frame/asker.js";

const panel = (path, ...reads) => ({ path, reads, untilChange: [], panes: [] });
const LONGER = { nextSearch: { question: "q", effort: 1 } };

function page() {
  const panels = [panel("plan", "revision", "scenario", "flow"), panel("view", "revision", "scenario", "view")];
  const [values, open, shown] = [{ revision: 1, scenario: {} }, [], []];
  const asker = new Asker({
    panels: () => panels,
    values: () => values,
    post: ({ path }, { effort }) => new Promise((reply) => open.push({ name: `${path} ${effort}`, reply })),
    show: async ({ words }) => void shown.push(words),
  });
  asker.refresh();
  return {
    shown,
    waiting: () => open.map(({ name }) => name),
    change(more) {
      Object.assign(values, more);
      asker.refresh();
    },
    async answer(name, answer) {
      open.splice(open.findIndex((request) => request.name === name), 1)[0].reply(answer);
      await settled();
    },
  };
}

test("a view waits for the plan, and a choice asks only the panel that reads it", async () => {
  const tab = page();
  tab.change({ view: "costs" });
  assert.deepEqual(tab.waiting(), ["plan 0"]);
  await tab.answer("plan 0", {});
  await tab.answer("view 0", {});
  tab.change({ view: "load" });
  assert.deepEqual(tab.waiting(), ["view 0"]);
});

test("the answer to an earlier scenario is dropped", async () => {
  const tab = page();
  tab.change({ revision: 2 });
  await tab.answer("plan 0", { words: "old", ...LONGER });
  await tab.answer("plan 0", { words: "new" });
  assert.deepEqual([tab.shown, tab.waiting()], [["new"], ["view 0"]]);
});

test("a longer search replaces the quick answer, and its view is drawn again", async () => {
  const tab = page();
  await tab.answer("plan 0", { words: "quick", ...LONGER });
  await tab.answer("view 0", { words: "its view" });
  await tab.answer("plan 1", { words: "better" });
  assert.deepEqual([tab.shown, tab.waiting()], [["quick", "its view", "better"], ["view 0"]]);
});

test("a choice made during the longer search starts no second one, and still gets its result", async () => {
  const tab = page();
  await tab.answer("plan 0", LONGER);
  await tab.answer("view 0", {});
  tab.change({ flow: "B" });
  await tab.answer("plan 0", LONGER);
  await tab.answer("view 0", {});
  assert.deepEqual(tab.waiting(), ["plan 1"]);
  await tab.answer("plan 1", { words: "of flow A" });
  await tab.answer("plan 0", { words: "of flow B" });
  assert.deepEqual(tab.shown.filter(Boolean), ["of flow B"]);
});

test("a request that failed is made again at the next chance, and not before", async () => {
  const tab = page();
  await tab.answer("plan 0", null);
  assert.deepEqual(tab.waiting(), []);
  tab.change({});
  assert.deepEqual(tab.waiting(), ["plan 0"]);
});
