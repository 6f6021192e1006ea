// A closure's times: the question that sets them, and the slider for when it ends.

import { element } from "./dash.js";
import * as desk from "./desk.js";
import { ask } from "./dialogs.js";
import * as edits from "./edits.js";
import { DAY_MIN, TIME_FIELD, clock, dayClock, minutesOf } from "./frame/clock.js";
import { triangleSlider } from "./frame/triangle.js";

const HANDLES = { until_earliest: "At the earliest", until: "Most likely", until_latest: "At the latest" };
const USUAL_MIN = 120;

/** The earliest, likeliest and latest end. With no range, half as long or half as long again. */
function ends({ start = 0, until, until_earliest: low, until_latest: high }) {
  const likely = until ?? ((low ?? high) + (high ?? low)) / 2;
  const reach = (low ?? high) === undefined ? (likely - start) / 2 : 0;
  return [low ?? likely - reach, likely, high ?? likely + reach];
}

export const hasEnd = (closure) => !Number.isNaN(ends(closure)[1]);

export function words(closure) {
  const from = closure.start === undefined ? "" : ` from ${dayClock(closure.start)}`;
  return hasEnd(closure) ? `${from} until ${dayClock(ends(closure)[1])}` : from;
}

/** An end that is written as over half a day before the start is on the next day. */
const endOf = ({ from, until }) => minutesOf(until) + DAY_MIN * (minutesOf(from) - minutesOf(until) > DAY_MIN / 2);

export async function edit(place) {
  const closure = edits.closureAt(place) ?? {};
  const { start = desk.facts.busyHour } = closure;
  const until = hasEnd(closure) ? ends(closure)[1] : start + USUAL_MIN;
  const fields = [
    { ...TIME_FIELD, name: "from", label: "From", value: clock(start) },
    { ...TIME_FIELD, name: "until", label: "Most likely until", value: clock(until) },
  ];
  const check = (answer) =>
    endOf(answer) < minutesOf(answer.from) &&
    `It would end at ${answer.until}, before it starts at ${answer.from}. Write 00:30 of the next day as 24:30.`;
  const advice = "Trains are then held, turned or diverted by the clock. Leave both blank for the whole period.";
  const answer = await ask("When is it closed?", { words: advice, fields, action: "Plan again", check });
  if (!answer) return;
  const times = Object.entries({ start: minutesOf(answer.from), until: endOf(answer) });
  edits.setTimes(place, Object.fromEntries(times.filter(([, time]) => !Number.isNaN(time))));
}

/** Three handles under the triangle that they span. One that is moved pushes the others along. */
export function slider(closure, name) {
  const [place, start] = [edits.placeOf(closure), closure.start ?? 0];
  const values = ends(closure).map(Math.round);
  const max = start + 60 * 2 ** Math.ceil(Math.log2(Math.max(1, ((values[2] - start) * 1.2) / 60)));
  const figures = element("small", {});
  const set = (moved) => edits.setTimes(place, { start: closure.start, ...Object.fromEntries(Object.keys(HANDLES).map((key, i) => [key, Math.max(start, moved[i])])) });
  const tell = (moved) => {
    handles.forEach((handle, i) => (handle.ariaValueText = dayClock(moved[i])));
    figures.textContent = `Reopens ${moved.map(dayClock).join(" / ")}`;
  };
  const { parts, handles, show } = triangleSlider(Object.values(HANDLES).map((label) => `${name} reopens: ${label}`), set, tell);
  show(values, [Math.floor(start), max, 1]);
  tell(values);
  return element("div", { className: "fuzzy reopening" }, figures, ...parts);
}
