import assert from "node:assert/strict";
import { test } from "node:test";
import { isSearchKey, stepped } from "../../assets/js/frame/keys.js";

test("a slash leads to the search unless it is being typed, and Ctrl+K always does", () => {
  assert.equal(isSearchKey({ key: "/" }, false), true);
  assert.equal(isSearchKey({ key: "/", ctrlKey: true, altKey: true }, false), true);
  assert.equal(isSearchKey({ key: "/" }, true), false);
  assert.equal(isSearchKey({ key: "k", ctrlKey: true }, true), true);
  assert.equal(isSearchKey({ key: "K", metaKey: true }, false), true);
  assert.equal(isSearchKey({ key: "k" }, false), false);
});

test("the arrows go round a list, and stay put in an empty one", () => {
  assert.deepEqual([stepped(0, "ArrowDown", 3), stepped(2, "ArrowDown", 3), stepped(0, "ArrowUp", 3)], [1, 0, 2]);
  assert.equal(stepped(0, "ArrowUp", 0), 0);
});
