// Controls that the server describes: see dashboard/components/form.py.
// They are rebuilt only when their shape changes, so that one in use keeps the focus.

import { element, same } from "./dash.js";
import { slider } from "./slider.js";

export const DAY_MIN = 24 * 60;
const drawn = new WeakMap();

export const clock = (minutes) =>
  [Math.floor(Math.round(minutes) / 60), Math.round(minutes) % 60].map((n) => `${n}`.padStart(2, "0")).join(":");

/** As the results show it: "00:20 +1", where a field has "24:20". */
export function dayClock(minutes) {
  const days = Math.floor(Math.round(minutes) / DAY_MIN);
  return clock(minutes - days * DAY_MIN) + (days ? ` +${days}` : "");
}

/** Minutes after midnight of "9:30", "0930" or "25:10"; NaN if it is no time. */
export function minutesOf(text) {
  const [, hours, minutes] = text.trim().match(/^(\d{1,3}?)[:.]?([0-5]\d)$/) ?? [];
  return 60 * hours + Number(minutes);
}

export const TIME_FIELD = { pattern: "\\s*\\d{1,3}[:.]?[0-5]\\d\\s*", title: "A time such as 09:30; 25:10 is after midnight" };

const caption = ({ label, tip }) => element("span", tip ? { className: "term", title: tip } : {}, label);
const labelled = (field, ...parts) => element("label", { className: `field ${field.kind}` }, caption(field), ...parts);
const showIn = (input, form = (value) => value ?? "") => (value) => {
  if (input.matches(":focus:invalid")) return;
  input.value = form(value);
  input.setCustomValidity("");
};

/** A box whose text `read` turns into a value, or into undefined if it cannot. */
function box(field, set, read, complaint, properties = {}) {
  const input = element("input", { ariaLabel: field.label, placeholder: field.placeholder ?? "", ...properties });
  input.oninput = () => input.setCustomValidity("");
  input.onchange = () => {
    const value = input.value.trim() ? read(input.value.trim()) : null;
    input.setCustomValidity(value === undefined ? complaint : "");
    if (input.reportValidity()) set(value);
  };
  return input;
}

const KINDS = {
  choice(field, set) {
    const options = field.options.map(([, label]) => element("option", {}, label));
    const select = element("select", { ariaLabel: field.label }, ...options);
    select.onchange = () => set(field.options[select.selectedIndex][0]);
    const show = (value) => (select.selectedIndex = field.options.findIndex(([own]) => same(own, value)));
    return { row: labelled(field, select), show };
  },
  tick(field, set) {
    const input = element("input", { type: "checkbox", onchange: () => set(input.checked) });
    return { row: element("label", { className: "field tick" }, input, caption(field)), show: (on) => (input.checked = on) };
  },
  slider(field, set) {
    const { min, max, step, most = max } = field;
    const isOff = (value) => !(value >= min && value <= most) || (step >= 1 && !Number.isInteger(value));
    const fault = (value) => isOff(value) && `Give a ${step >= 1 ? "whole " : ""}number from ${min} to ${most}.`;
    const { parts, show } = slider(field.label, { min, max, step, fault, set });
    return { row: element("div", { className: "slide" }, element("div", {}, caption(field)), ...parts), show };
  },
  text(field, set) {
    const input = box(field, set, (text) => text, "");
    return { row: labelled(field, input), show: showIn(input) };
  },
  time(field, set) {
    const read = (text) => (minutesOf(text) < 7 * DAY_MIN ? minutesOf(text) : undefined);
    const input = box(field, set, read, TIME_FIELD.title);
    return { row: labelled(field, input), show: showIn(input, (value) => (value === null ? "" : clock(value))) };
  },
  button(field, set) {
    const button = element("button", { className: `button ${field.style ?? ""}`, title: field.tip ?? "", onclick: () => set() }, field.label);
    return { row: element("div", { className: "field action" }, button), show() {} };
  },
};

/** Adds a kind of field. `make` gets its description and a setter, and gives its row and a `show`. */
export const define = (kind, make) => (KINDS[kind] = (field, set) => make(field, set, { box, labelled, showIn }));

/** Shows sections of fields in the element with that id. A change calls `set(name, value)`. */
export function drawForm(id, sections, set) {
  const panel = document.getElementById(id);
  const fields = sections.flatMap((section) => section.fields);
  const shape = sections.map(({ title, fields }) => [title, fields.map(({ value, ...rest }) => rest)]);
  if (!same(shape, drawn.get(panel)?.shape)) {
    const focused = panel.contains(document.activeElement) && document.activeElement.ariaLabel;
    const controls = new Map(fields.map((f) => [f.name, KINDS[f.kind](f, (value) => set(f.name, value))]));
    const section = ({ title, fields }) =>
      element("section", {}, element("h2", {}, title), ...fields.map(({ name }) => controls.get(name).row));
    panel.replaceChildren(...sections.map(section));
    drawn.set(panel, { shape, controls });
    [...panel.querySelectorAll("[aria-label]")].find((control) => control.ariaLabel === focused)?.focus();
  }
  for (const { name, value } of fields) drawn.get(panel).controls.get(name).show(value);
}
