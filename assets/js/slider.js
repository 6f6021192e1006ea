// A slider with a box for its value, for controls that the page makes itself.

import { element } from "./dash.js";

/**
 * `fault` gives the reason why a value cannot be used, if there is one; `set` gets the others.
 * On a logarithmic slider, halving and doubling are steps of one size.
 */
export function slider(label, { min, max, step, isLogarithmic, fault, set }) {
  const toSlider = isLogarithmic ? Math.log10 : (value) => value;
  const rounded = (value) => (isLogarithmic ? Number(value.toPrecision(3)) : value);
  const ends = { min: toSlider(min), max: toSlider(max), step: step ?? 0.02 };
  const range = element("input", { type: "range", ...ends, ariaLabel: label });
  const box = element("input", { type: "number", step: "any", ariaLabel: `${label}, typed` });

  range.oninput = () => (box.value = rounded(isLogarithmic ? 10 ** range.value : range.valueAsNumber));
  box.oninput = () => box.setCustomValidity("");
  range.onchange = box.onchange = () => {
    box.setCustomValidity(fault(box.valueAsNumber) || "");
    if (box.reportValidity()) set(box.valueAsNumber);
  };
  return {
    parts: [range, box],
    show(value) {
      if (!range.matches(":active")) range.value = toSlider(value);
      if (!box.matches(":focus:invalid")) box.value = rounded(value);
      if (!box.matches(":focus")) box.setCustomValidity("");
    },
  };
}
