// The marks, what cost most, and the switch between the trainee's plan and the best one.

import { element } from "./dash.js";
import * as desk from "./desk.js";
import { start } from "./drill-lobby.js";
import { button, rows } from "./drill-parts.js";

export function head({ debrief, hints, isOverTime }) {
  const grade = debrief.faults.length ? "failed" : debrief.marks === 100 ? "perfect" : "";
  const ring = element("div", { className: `drill-marks ${grade}` }, element("b", { id: "drill-marks" }, `${debrief.marks}`), "of 100");
  ring.style.setProperty("--share", `${debrief.marks}%`);
  const notes = [hints ? `${hints} hint${hints === 1 ? "" : "s"}` : "No hints", isOverTime && "over time"].filter(Boolean);
  const verdict = element("div", {}, element("h3", {}, debrief.verdict), element("small", {}, notes.join(", ")));
  const results = rows([["Your plan", debrief.own_result], ["Best plan", debrief.best_result]]);
  return element("section", { className: "summary drill-verdict", role: "status" }, ring, verdict, results);
}

export function lessons({ debrief }) {
  const lesson = ({ subject, loss, words }) =>
    element("li", {}, element("b", {}, subject, element("span", {}, loss)), words);
  const entries = [...debrief.faults.map((words) => element("li", { className: "fault" }, words)), ...debrief.lessons.map(lesson)];
  const view = (label, showsBest) =>
    button(label, () => desk.changeDrill({ showsBest }), { ariaPressed: `${showsBest === Boolean(desk.drill().showsBest)}` });
  const views = element("div", { className: "drill-views" }, view("Your plan", false), view("Best plan", true));
  if (!entries.length) return [views];
  return [element("h2", {}, "What cost you most"), element("ul", { id: "drill-lessons" }, ...entries), views];
}

export function foot(board) {
  const buttons = [button("Try again", () => start(board)), button("All drills", () => desk.startDrill(null), { className: "primary" })];
  return element("div", { className: "drill-foot" }, element("div", { className: "row" }, ...buttons));
}
