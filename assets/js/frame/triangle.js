// A slider with three handles, under the triangle that they span.

import { element } from "../dash.js";
import { pushed } from "./values.js";

const CORNERS = ["low", "mode", "high", "used"];

/**
 * A handle that is moved pushes the others along.
 * @param {string[]} labels
 * @param {(values: number[]) => void} set Called when a handle is let go.
 * @param {(values: number[]) => void} [moving]
 * @returns {{parts: HTMLElement[], handles: HTMLInputElement[], show: (values: number[], scale: number[], drawn?: number[]) => void}}
 */
export function triangleSlider(labels, set, moving) {
  const triangle = element("div", { className: "triangle" });
  let [values, ends] = [[0, 0, 0], [0, 1]];

  const draw = (drawn = [...values, values[1]]) => {
    handles.forEach((handle, index) => (handle.valueAsNumber = values[index]));
    drawn.forEach((value, index) => triangle.style.setProperty(`--${CORNERS[index]}`, `${(100 * (value - ends[0])) / (ends[1] - ends[0])}%`));
  };

  /** @type {HTMLInputElement[]} */
  const handles = labels.map((ariaLabel, index) => {
    const handle = element("input", { type: "range", ariaLabel, onchange: () => set(values) });
    handle.oninput = () => {
      values = pushed(values, index, handle.valueAsNumber);
      draw();
      moving?.(values);
    };
    return handle;
  });

  return {
    parts: [triangle, element("div", { className: "handles" }, ...handles)],
    handles,
    show(latest, [min, max, step], drawn) {
      if (handles.some((handle) => handle.matches(":active"))) return;
      [values, ends] = [latest, [min, max]];
      for (const handle of handles) Object.assign(handle, { min, max, step });
      draw(drawn);
    },
  };
}
