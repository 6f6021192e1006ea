// Small pieces that the Drills tab's panels share.

import { element } from "./dash.js";

export const part = (name) => document.getElementById(`drill-${name}`);

export const button = (label, onclick, more = {}) =>
  element("button", { type: "button", onclick, ...more, className: `button ${more.className ?? ""}` }, ...[label].flat());

export const section = (title, ...parts) => element("section", {}, title ? element("h2", {}, title) : "", ...parts);

export const minutes = (seconds) => `${Math.floor(Math.round(seconds) / 60)}:${`${Math.round(seconds) % 60}`.padStart(2, "0")}`;

export const line = (cells, more = {}) => element("tr", more, ...cells.map((cell) => element("td", {}, ...[cell].flat())));

export function table(headings, lines, className = "") {
  const head = element("thead", {}, element("tr", {}, ...headings.map((heading) => element("th", {}, heading))));
  return element("table", { className: `plain ${className}` }, head, element("tbody", {}, ...lines));
}

/** Names on the left, and their values on the right. */
export const rows = (pairs) =>
  element("dl", { className: "drill-rows" }, ...pairs.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]));

export function closureList(closures) {
  const entry = ({ name, state, capacity }) =>
    element("li", { className: capacity ? "limited" : "" }, element("span", { className: "link" }, name, element("small", {}, state)));
  return element("ul", { className: "disruptions" }, ...closures.map(entry));
}

/** Replaces a part's content. Its list stays where it was scrolled to, and the focus where it was. */
export function fill(name, ...children) {
  const [holder, label] = [part(name), (control) => control.ariaLabel ?? control.name + control.textContent];
  const focused = holder.contains(document.activeElement) && label(document.activeElement);
  const top = holder.querySelector(".listing")?.scrollTop;
  holder.replaceChildren(...children);
  holder.querySelector(".listing")?.scrollTo({ top });
  const same = [...holder.querySelectorAll("button, input, select")].find((control) => label(control) === focused);
  if (focused) (same ?? holder.querySelector(".choices button"))?.focus({ preventScroll: true });
}
