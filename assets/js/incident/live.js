// The block of live delays: a dropped file, or the feed that the server polls.

import { element, same } from "../dash.js";
import * as desk from "../desk.js";
import { attempt } from "../server.js";
import { changesFor, headline, isInForce, isLiveFile } from "./live-update.js";

/**
 * @typedef {import("./live-update.js").Update} Update
 * @typedef {{update?: Update | null, warnings?: string[], refusal?: string}} Answer
 */

const FOLLOWED_KEY = "turnout.followed";
const LOOK_EVERY_MS = 2000;

/** @type {{case?: string, update?: Update, warnings: string[]}} */
let shown = { warnings: [] };
/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;
let turn = 0;
let hasFeed = false;

/** @type {() => {case: string, version: string, lateTrains?: import("./live-update.js").LateTrain[]} | null} */
const facts = () => desk.facts;
const openCase = () => ({ case: facts()?.case ?? "", version: facts()?.version ?? "" });

const tick = element("input", { type: "checkbox", onchange: () => follow(tick.checked) });
const tickRow = element("label", { className: "field tick" }, tick, "Follow the live feed");
const status = element("div", { role: "status" });
const block = element("div", { className: "live", hidden: true }, element("h2", {}, "Live delays"), tickRow, status);

/** @param {boolean} isOffered Whether the server polls a feed. */
export function offer(isOffered) {
  hasFeed = isOffered;
}

/**
 * @param {File[]} files
 * @returns {boolean} Whether they are for the open case, and not part of one that is to be imported.
 */
export const accepts = (files) => Boolean(facts()) && files.every(isLiveFile);

/**
 * Reads the first that has trip updates, since operators publish alerts and positions beside those.
 * @param {File[]} files
 * @returns {Promise<void>} Once the block shows the update or the faults.
 */
export async function read(files) {
  follow(false);
  if (!document.getElementById("incident")?.checkVisibility()) desk.visit("repath");
  const own = turn;
  const refusals = [];
  for (const file of files) {
    const query = new URLSearchParams({ ...openCase(), name: file.name });
    /** @type {Answer} */
    const answer = await attempt("PUT", `/_live/file?${query}`, file);
    if (own !== turn || !facts()) return;
    if (!answer.refusal) return receive(answer, true);
    refusals.push(answer.refusal);
  }
  receive({ warnings: refusals }, false);
}

/** @param {boolean} isWanted */
function follow(isWanted) {
  turn += 1;
  clearTimeout(timer);
  tick.checked = isWanted;
  shown.warnings = [];
  isWanted ? sessionStorage.setItem(FOLLOWED_KEY, openCase().case) : sessionStorage.removeItem(FOLLOWED_KEY);
  if (isWanted) look(turn, null);
  draw();
}

/**
 * An update is applied once, so that what the user then undoes stays undone until the next.
 * @param {number} own The turn in which following began.
 * @param {Update | null} applied
 */
async function look(own, applied) {
  const isAttending = () => facts() && !desk.isEditing() && !desk.isDrilling();
  /** @type {Answer | null} */
  const answer = isAttending() ? await attempt("POST", "/_live/feed", openCase(), { isQuiet: true }) : null;
  if (own !== turn) return;
  if (answer && isAttending()) {
    receive(answer, !same(answer.update, applied));
    applied = answer.update ?? applied;
  }
  timer = setTimeout(look, LOOK_EVERY_MS, own, applied);
}

/**
 * @param {Answer} answer
 * @param {boolean} isNew
 */
function receive({ update, warnings = [], refusal }, isNew) {
  shown = { ...shown, update: update ?? shown.update, warnings: refusal ? [refusal] : warnings };
  const changes = update && isNew && changesFor(desk.scenario(), facts()?.lateTrains ?? [], update);
  if (changes) desk.change(changes);
  draw();
}

function draw() {
  const { update, warnings } = shown;
  const lines = warnings.map((words) => element("p", { className: "warning" }, words));
  if (update && isInForce(desk.scenario(), update)) {
    lines.push(element("p", {}, headline(update)), ...update.notes.map((note) => element("p", { className: "note" }, note)));
  } else if (tick.checked && !lines.length) {
    lines.push(element("p", { className: "note" }, "Waiting for the next update."));
  }
  // A screen reader says the status again whenever it is replaced.
  if (status.textContent !== lines.map((line) => line.textContent).join("")) status.replaceChildren(...lines);
  tickRow.hidden = !hasFeed;
  block.hidden = !hasFeed && !lines.length;
  if (!block.isConnected) document.getElementById("live")?.append(block);
}

desk.events.addEventListener("case", () => {
  if (shown.case !== openCase().case) shown = { case: openCase().case, warnings: [] };
  follow(hasFeed && sessionStorage.getItem(FOLLOWED_KEY) === shown.case);
});
desk.events.addEventListener("change", draw);
