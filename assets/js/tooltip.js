// A few lines beside the pointer.

import { element } from "./dash.js";

const OFFSET_PX = 14;
const tooltip = document.body.appendChild(element("div", { className: "tooltip", hidden: true }));

export function showTooltip(title, lines, { clientX, clientY }) {
  tooltip.replaceChildren(element("b", {}, title), ...lines.map((line) => element("span", {}, line)));
  Object.assign(tooltip.style, { left: `${clientX + OFFSET_PX}px`, top: `${clientY + OFFSET_PX}px` });
  tooltip.hidden = false;
}

export const hideTooltip = () => (tooltip.hidden = true);
