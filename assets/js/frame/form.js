// Draws the controls that the server describes: see dashboard/components/form.py.
// They are rebuilt only when their shape changes, so that one in use keeps the focus.

import { element, whenFound } from "../dash.js";
import { run } from "./actions.js";
import { build } from "./fields.js";

/**
 * @typedef {import("./fields.js").Field} Field
 * @typedef {{title: string[], fields: Field[]}} Section
 */

/** @type {Map<string, {shape: string, updates: ((field: Field) => void)[]}>} */
const drawn = new Map();

/**
 * @param {string} id The element that holds the form.
 * @param {Section[]} sections
 */
export async function draw(id, sections) {
  /** @type {HTMLElement} */
  const panel = await whenFound(() => document.getElementById(id));
  const shapeOf = (/** @type {Field} */ { kind, label, caption, options, tip, placeholder }) => [kind, label, caption, options, tip, placeholder];
  const shape = JSON.stringify(sections.map(({ title, fields }) => [title, fields.map(shapeOf)]));
  if (shape !== drawn.get(id)?.shape) {
    const focused = panel.contains(document.activeElement) && document.activeElement?.ariaLabel;
    const controls = sections.map(({ fields }) => fields.map(control));
    panel.replaceChildren(...sections.map(({ title }, i) => element("section", {}, ...heading(title), ...controls[i].map(({ row }) => row))));
    drawn.set(id, { shape, updates: controls.flat().map(({ update }) => update) });
    /** @type {HTMLElement[]} */ ([...panel.querySelectorAll("[aria-label]")]).find(({ ariaLabel }) => ariaLabel === focused)?.focus();
  }
  sections.flatMap(({ fields }) => fields).forEach((field, index) => drawn.get(id)?.updates[index](field));
}

/**
 * @param {string[]} title The title, and then the headings of columns.
 * @returns {HTMLElement[]}
 */
const heading = ([title, ...columns]) => (title ? [element("h2", {}, title, ...columns.map((words) => element("small", {}, words)))] : []);

/**
 * @param {Field} first
 * @returns {{row: HTMLElement, update: (field: Field) => void}}
 */
function control(first) {
  const field = { ...first };
  const { row, show } = build(field, (value) => run(field.action, value));
  return {
    row,
    update(latest) {
      Object.assign(field, latest);
      show();
    },
  };
}
