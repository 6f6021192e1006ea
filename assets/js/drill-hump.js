// A drill in which the trainee orders the yard's hump.

import { element } from "./dash.js";
import * as desk from "./desk.js";
import { button, line, table } from "./drill-parts.js";

export function draw({ arrivals, departures, debrief }) {
  const order = () => desk.drill().decisions.hump ?? arrivals.map(({ id }) => id);
  const move = (id, to) => desk.changeDrill({}, { hump: order().filter((other) => other !== id).toSpliced(Math.max(0, to), 0, id) });
  let dragged = null;

  const arrival = ({ id, wagons, ready, over }, index) => {
    const step = (sign, word, by) =>
      button(sign, () => move(id, order().indexOf(id) + by), { className: "small", title: word, ariaLabel: `${word}: ${id}` });
    const load = element("small", {}, wagons.map(([direction, count]) => `${direction}\u00a0${count}`).join(" · "));
    const steps = debrief ? "" : [step("↑", "Earlier", -1), step("↓", "Later", 1)];
    return line([`${index + 1}`, [element("b", {}, id), load], ready, over, steps], {
      draggable: !debrief,
      ondragstart: () => (dragged = id),
      ondragover: (event) => dragged && event.preventDefault(),
      ondrop: () => dragged && move(dragged, index),
    });
  };
  const departure = ({ id, takes, by, wants, size, isFull }) => {
    const gets = element("b", { className: isFull ? "sound" : "refused" }, size ? `${size}${isFull ? " ✓" : ""}` : "not formed");
    return line([element("b", {}, id), takes, by, wants, gets]);
  };
  const advice = "Drag the arrivals into order, or use their arrows. The departures are then made up as well as your order allows.";
  return {
    top: [element("p", {}, debrief ? `The yard under ${desk.drill().showsBest ? "the best" : "your"} order.` : advice)],
    bottom: [table(["Departure", "Takes", "Needs them sorted by", "Wants", "Gets"], departures.map(departure))],
    status: "Full trains count first, then the hours that wagons wait.",
    list: table(["", "Hump order", "Ready", "Sorted", ""], arrivals.map(arrival), "drill-order number-5"),
  };
}
