// Marks the answer on screen as stale until a fresh one comes, and shows the progress of slow work.

import { setProps } from "./dash.js";
import * as desk from "./desk.js";
import { NOT_ANSWERING } from "./server.js";

const TICK_MS = 400;
const LOST_AFTER_TICKS = 15;
const jobs = `/_jobs/${desk.tab}`;

/** Emits "answer", with the request that it answers, once that is on screen. */
export const events = new EventTarget();

let wasBusy = false;
let idleTicks = 0;

desk.events.addEventListener("change", () => {
  document.body.classList.add("stale");
  if (!document.getElementById("alert").hidden) setProps("alert", { hidden: true });
});

export function answered(request) {
  if (!desk.isLatest(request)) return;
  document.body.classList.remove("stale");
  if (!performance.getEntriesByName("answer").length) performance.mark("answer");
  events.dispatchEvent(new CustomEvent("answer", { detail: request }));
}

export const stop = () => fetch(jobs, { method: "DELETE" });

async function watch() {
  const panel = document.getElementById("busy");
  if (!panel) return;
  const isLoading = Boolean(document.querySelector("[data-dash-is-loading=true], body.asking, body.answering"));
  const isUnanswered = document.body.matches(".stale:not(.broken)");
  const isBusy = isLoading || (isUnanswered && document.getElementById("alert").hidden);
  const isSlow = isBusy && wasBusy;
  wasBusy = isBusy;
  idleTicks = isBusy && !isLoading ? idleTicks + 1 : 0;
  if (isSlow) {
    const [words, bar] = panel.children;
    const reply = await fetch(jobs).then((r) => r.json()).catch(() => null);
    const [done, doing] = reply ?? [];
    const working = idleTicks < LOST_AFTER_TICKS ? `${doing || "Working"}…` : "No answer came. Reload the page.";
    words.textContent = reply ? working : NOT_ANSWERING;
    done ? (bar.value = done) : bar.removeAttribute("value");
  }
  panel.classList.toggle("shown", isSlow);
}

(async () => {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, TICK_MS));
    await watch();
  }
})();
