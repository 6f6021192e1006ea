// A drill in which the trainee times an extra train.

import { element } from "./dash.js";
import * as desk from "./desk.js";
import { button, line, rows, section, table } from "./drill-parts.js";

const MOST_WAIT_MIN = 1440;

export function draw({ calls, losses, debrief }) {
  const waits = () => calls.map((_, index) => desk.drill().decisions.waits_min?.[index] ?? 0);
  const set = (index, minutes) =>
    desk.changeDrill({}, { waits_min: waits().with(index, Math.min(Math.max(0, Math.round(minutes) || 0), MOST_WAIT_MIN)) });

  const call = ({ name, arrives, departs, wait, fault }, index) => {
    const step = (by) => {
      const label = `${by < 0 ? "−" : "+"}${Math.abs(by)}`;
      return button(label, () => set(index, waits()[index] + by), { className: "small", ariaLabel: `${label} min at ${name}` });
    };
    const onchange = ({ target }) => set(index, target.valueAsNumber);
    const box = element("input", { type: "number", min: 0, max: MOST_WAIT_MIN, value: wait, ariaLabel: `Wait at ${name}`, onchange });
    const controls = element("span", { className: "steps" }, step(-5), step(-1), box, step(1), step(5));
    const waiting = wait === null ? "" : debrief ? `${wait}` : controls;
    const leaves = element("span", { className: fault && "refused", title: fault }, departs, fault && " ✕");
    return line([[element("b", {}, name), element("small", {}, arrives && `arrives ${arrives}`)], waiting, leaves]);
  };
  const advice = "Set how long the train waits at each station, and watch its line find a way between the others.";
  const none = element("small", {}, "A path is priced once it can be run.");
  return {
    top: [element("p", {}, debrief ? `The diagram shows ${desk.drill().showsBest ? "the best" : "your"} path.` : advice)],
    bottom: [section("Where the loss comes from", losses.length ? rows(losses) : none)],
    status: "",
    list: table(["Station", "Waits, min", "Leaves"], calls.map(call), "drill-times"),
  };
}
