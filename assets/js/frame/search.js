// The box that finds a station or a segment, and the key that leads to it.

import { element } from "../dash.js";
import * as desk from "../desk.js";
import { found } from "../menus.js";
import { attempt } from "../server.js";
import { isSearchKey, isTypingIn, stepped } from "./keys.js";

const input = element("input", {
  id: "search",
  role: "combobox",
  autocomplete: "off",
  spellcheck: false,
  placeholder: "Find a place",
  title: "Find a station or segment: press / or Ctrl+K",
  ariaLabel: "Find a station or segment",
  ariaAutoComplete: "list",
  ariaExpanded: "false",
  ariaKeyShortcuts: "/ Control+K",
});
const list = element("ul", { id: "search-matches", role: "listbox", ariaLabel: "Places found", hidden: true });
const remark = element("span", { role: "status" });

/** @type {[string, string][]} Each place's id on the map, and its name. */
let matches = [];
let active = 0;
let asking = Promise.resolve();

/** Puts the box on the page. */
export function offer() {
  input.setAttribute("aria-controls", list.id);
  document.getElementById("search-box")?.replaceChildren(input, element("kbd", { ariaHidden: "true" }, "/"), list, remark);
}

async function ask() {
  const query = input.value;
  const { case: name, version } = desk.request();
  const answer = query.trim() && desk.facts ? await attempt("POST", "/_search", { case: name, version, query }) : null;
  if (query !== input.value) return;
  show(answer?.matches ?? [], answer?.refusal ?? (answer?.matches.length === 0 ? "Nothing has that name." : ""));
}

/**
 * @param {[string, string][]} latest
 * @param {string} [words] Why there is none.
 */
function show(latest, words = "") {
  matches = latest;
  list.replaceChildren(...matches.map(([, name], index) => element("li", { id: `match-${index}`, role: "option", onclick: () => take(index) }, name)));
  list.hidden = !matches.length;
  input.ariaExpanded = `${!list.hidden}`;
  remark.textContent = words;
  activate(0);
}

/** @param {number} index */
function activate(index) {
  active = index;
  for (const option of list.children) option.ariaSelected = `${option === list.children[index]}`;
  list.children[index]?.scrollIntoView({ block: "nearest" });
  input.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
}

function clear() {
  input.value = "";
  show([]);
}

/** @param {number} index */
function take(index) {
  const [place] = matches[index] ?? [];
  if (!place) return;
  clear();
  found(place);
}

input.oninput = () => (asking = ask());
input.onblur = clear;
// A click on a match must not take the focus, which would close the list first.
list.onmousedown = (/** @type {Event} */ event) => event.preventDefault();

input.onkeydown = (/** @type {KeyboardEvent} */ event) => {
  if (event.isComposing) return;
  // Whoever types fast means the best match for all that was typed.
  if (event.key === "Enter") asking.then(() => take(active));
  else if (event.key === "Escape") input.value ? clear() : input.blur();
  else if (event.key === "ArrowDown" || event.key === "ArrowUp") activate(stepped(active, event.key, matches.length));
  else return;
  event.preventDefault();
};

document.addEventListener("keydown", (event) => {
  const isCovered = document.querySelector("dialog[open], .presenting, #import:not(:empty)");
  if (!isSearchKey(event, isTypingIn(event.target)) || isCovered || desk.isDrilling()) return;
  event.preventDefault();
  if (!input.checkVisibility()) desk.visit("repath");
  input.focus();
});
