// The kinds of field that a form can have.

import { element, same } from "../dash.js";
import * as map from "../map.js";
import { run } from "./actions.js";
import { DAY_MIN, TIME_FIELD, clock, minutesOf } from "./clock.js";
import { triangleSlider } from "./triangle.js";
import { sliderFault, stationCalled } from "./values.js";

/**
 * Its keys are explained in dashboard/components/form.py. A form keeps the object up to date.
 * @typedef {{
 *   kind: string, label: string, value: any, action: import("./actions.js").Action,
 *   tip?: string, caption?: string, placeholder?: string, options: [unknown, string][], whenTicked?: unknown,
 *   scale: number[], typed?: number[], complaint?: string, isLogarithmic?: boolean,
 *   remark?: string, link?: [string, import("./actions.js").Action] | null, drawn: number[],
 * }} Field
 * @typedef {{row: HTMLElement, show: () => void}} Control
 * @typedef {(field: Field, set: (value: unknown) => void) => Control} Kind
 */

/** @type {Record<string, Kind>} */
const KINDS = {
  note: (field) => ({ row: element("p", { className: "note" }, field.label), show() {} }),
  text: (field, set) => box(field, set, (text) => text, ""),
  number: (field, set) => box(field, set, (text) => (/^[1-9]\d*$/.test(text) ? Number(text) : undefined), "Give a whole number from 1."),
  time: (field, set) => box(field, set, (text) => (minutesOf(text) < 7 * DAY_MIN ? minutesOf(text) : undefined), TIME_FIELD.title, clock),

  station(field, set) {
    const control = box(field, set, (text) => stationCalled(text, stations()), "No single station has that name. Choose one from the list.");
    control.input.setAttribute("list", "station-names");
    control.input.onfocus = () => {
      document.getElementById("station-names")?.replaceChildren(...stations().map(([value]) => element("option", { value })));
      control.input.select();
    };
    return control;
  },

  choice(field, set) {
    const select = element("select", { ariaLabel: field.label }, ...field.options.map(([, label]) => element("option", {}, label)));
    select.onchange = () => set(field.options[select.selectedIndex][0]);
    return { row: labelled(field, select), show: () => (select.selectedIndex = field.options.findIndex(([own]) => same(own, field.value))) };
  },

  tick(field, set) {
    const input = element("input", { type: "checkbox", onchange: () => set(input.checked ? (field.whenTicked ?? true) : null) });
    return { row: element("label", { className: "field tick" }, input, caption(field)), show: () => (input.checked = field.value) };
  },

  slider(field, set) {
    // On a logarithmic slider, halving and doubling are steps of one size.
    const toSlider = field.isLogarithmic ? Math.log10 : Number;
    const rounded = (/** @type {number} */ value) => (field.isLogarithmic ? Number(value.toPrecision(3)) : value);
    const [least, most, step] = field.scale;
    const range = element("input", { type: "range", min: toSlider(least), max: toSlider(most), step, ariaLabel: field.label });
    const typed = element("input", { type: "number", step: "any", ariaLabel: `${field.label}, typed` });
    range.oninput = () => (typed.value = rounded(field.isLogarithmic ? 10 ** range.value : range.valueAsNumber));
    typed.oninput = () => typed.setCustomValidity("");
    range.onchange = typed.onchange = () => {
      typed.setCustomValidity(sliderFault(typed.valueAsNumber, field));
      if (typed.reportValidity()) set(typed.valueAsNumber);
    };
    const source = remark(field, "source");
    return {
      row: element("div", { className: "slide" }, element("div", {}, caption(field)), range, typed, field.remark ? source.row : ""),
      show() {
        if (!range.matches(":active")) range.value = toSlider(field.value);
        if (!typed.matches(":focus:invalid")) typed.value = rounded(field.value);
        if (!typed.matches(":focus")) typed.setCustomValidity("");
        source.show();
      },
    };
  },

  triangle(field, set) {
    const [figures, slider] = [remark(field, "figures"), triangleSlider(["lowest", "most likely", "highest"].map((corner) => `${field.label}: ${corner}`), set)];
    return {
      row: element("div", { className: "fuzzy" }, element("div", { className: "name" }, field.label), figures.row, ...slider.parts),
      show() {
        figures.show();
        slider.show(field.value, field.scale, field.drawn);
      },
    };
  },
};

/** @type {Kind} */
export const build = (field, set) => KINDS[field.kind](field, set);

/**
 * @param {Field} field
 * @returns {HTMLElement}
 */
const caption = ({ label, caption, tip }) => element("span", tip ? { className: "term", title: tip } : {}, caption || label);

/**
 * @param {Field} field
 * @param {HTMLElement} input
 * @returns {HTMLElement}
 */
const labelled = (field, input) => element("label", { className: `field ${field.kind}` }, caption(field), input);

/**
 * A box to type in. Emptying it sets null.
 * @param {Field} field
 * @param {(value: unknown) => void} set
 * @param {(text: string) => unknown} read Gives undefined for text that cannot be used.
 * @param {string} complaint
 * @param {(value: any) => string} [write]
 * @returns {Control & {input: HTMLInputElement}}
 */
function box(field, set, read, complaint, write = String) {
  const input = element("input", { ariaLabel: field.label, placeholder: field.placeholder ?? "" });
  const show = () => {
    if (input.matches(":focus:invalid")) return;
    input.value = field.value === null ? "" : write(field.value);
    input.setCustomValidity("");
  };
  input.oninput = () => input.setCustomValidity("");
  input.onchange = () => {
    const value = input.value.trim() ? read(input.value.trim()) : null;
    input.setCustomValidity(value === undefined ? complaint : "");
    if (value === null && !field.placeholder) show();
    else if (input.reportValidity()) set(value);
  };
  return { row: labelled(field, input), input, show };
}

/**
 * The field's small button and its remark.
 * @param {Field} field
 * @param {string} className
 * @returns {Control}
 */
function remark(field, className) {
  const [link, words] = [element("button", { className: "link", onclick: () => field.link && run(field.link[1]) }), element("span", {})];
  return {
    row: element("div", { className }, link, words),
    show() {
      Object.assign(link, { hidden: !field.link, textContent: field.link?.[0] ?? "" });
      words.textContent = field.remark ?? "";
    },
  };
}

/** @returns {[string, string][]} Each station's name, with its id where two share one, and its id. */
function stations() {
  /** @type {[string, string][]} */
  const all = map.stations();
  const byName = Map.groupBy(all, ([, name]) => name);
  return all.map(([id, name]) => /** @type {[string, string]} */ ([byName.get(name)?.length === 1 ? name : `${name} (${id})`, id])).sort();
}
