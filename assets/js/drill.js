// The Drills tab: starting, playing and handing in an attempt. The desk keeps the decisions.

import { element, whenFound } from "./dash.js";
import * as desk from "./desk.js";
import { ask, tell } from "./dialogs.js";
import * as debrief from "./drill-debrief.js";
import * as extra from "./drill-extra.js";
import * as hump from "./drill-hump.js";
import * as lobby from "./drill-lobby.js";
import { button, closureList, fill, minutes, part, rows, section } from "./drill-parts.js";
import * as trains from "./drill-trains.js";
import * as rounds from "./drills/rounds.js";
import { call } from "./server.js";

const BOARDS = { trains, hump, extra };
const HURRY_S = 60;
const MOST_FAULTS = 2;

let board = null;
let startedAt = 0;
let hint = null;
let isHandingIn = false;

const isPlaying = () => Boolean(board && !board.debrief);
const elapsed = () => (isPlaying() ? (Date.now() - startedAt) / 1000 : board.seconds);

export async function showLobby(answer) {
  await whenFound(() => part("panel"));
  [board, hint] = [null, null];
  document.body.dataset.drill = "lobby";
  lobby.show(answer);
}

export async function showRefusal(words, asked = desk.drill()) {
  await whenFound(() => part("panel"));
  board = null;
  const leave = asked.attempt ? button("Leave the drill", () => desk.startDrill(null)) : "";
  fill("panel", element("section", { className: "summary" }, element("p", { className: "caveat" }, words), leave));
}

export async function showBoard(answer, asked = desk.drill()) {
  await whenFound(() => part("panel"));
  const isFresh = !board || Boolean(board.debrief) !== Boolean(answer.debrief);
  [board, startedAt] = [answer, Date.now() - 1000 * answer.seconds];
  document.body.dataset.drill = board.rounds ? "rounds" : board.kind;
  if (hint?.attempt !== asked.attempt) hint = null;
  const { top, bottom, status, list } = BOARDS[board.kind].draw(board);
  fill("side", ...side());
  fill("top", ...top);
  fill("bottom", ...bottom);
  const listing = element("div", { className: "listing", tabIndex: 0 }, ...(board.debrief ? debrief.lessons(board) : []), list);
  const [head, foot] = board.debrief ? [debrief.head(board), debrief.foot(board)] : [summary(status), actions()];
  fill("panel", head, listing, foot);
  if (isFresh) listing.scrollTop = 0;
  if (!board.debrief) listing.querySelector(".picked")?.scrollIntoView({ block: "nearest" });
  tick();
}

function side() {
  const clock = element("p", { className: "drill-clock" }, element("b", { id: "drill-time", role: "timer" }), element("small", {}));
  const title = element("h3", {}, board.title);
  return [
    section(null, clock, title, element("p", { className: "briefing" }, board.briefing)),
    board.rounds ? rounds.news(board.rounds) : "",
    board.closures.length ? section("Incident", closureList(board.closures)) : "",
    section(board.facts.title, rows(board.facts.rows)),
  ];
}

function summary(status) {
  const news = board.setback ? element("p", { className: "setback" }, element("b", {}, "New failure. "), board.setback) : "";
  const headline = element("p", { className: "headline" }, element("b", { id: "drill-result" }, board.result), status);
  return element("section", { className: "summary", role: "status" }, news, headline, board.knockOn ? element("small", { id: "drill-knock-on" }, board.knockOn) : "");
}

function actions() {
  const told = element("p", { id: "drill-hint", role: "status" }, hint?.decisions === desk.drill().decisions ? hint.words : "");
  // They sit below the list, so that a new one does not move it under the pointer.
  const faults = board.faults.slice(0, MOST_FAULTS).map((words) => element("p", { className: "fault" }, words));
  const issue = () => rounds.issue(board.rounds, board.faults.length > 0 || board.trains.some((train) => train.undecided));
  const next = board.rounds?.isLast === false ? ["Issue orders", issue] : ["Hand in", handIn];
  const buttons = [button("Hint", askHint), button("Give up", giveUp), button(...next, { className: "primary" })];
  return element("div", { className: "drill-foot" }, ...faults, told, element("div", { className: "row" }, ...buttons));
}

async function askHint() {
  const asked = desk.drill();
  const answer = await call("POST", "/_attempts/hint", asked);
  if (!answer) return;
  hint = { ...asked, words: answer.words };
  part("hint")?.replaceChildren(answer.words);
}

async function giveUp() {
  if (await ask("Give up?", { words: "The attempt is not marked, and your decisions are lost.", action: "Give up" })) desk.startDrill(null);
}

async function handIn() {
  const isUnfinished = board.trains?.some((train) => train.undecided);
  const flaw = isUnfinished ? "Some trains have no decision yet." : board.faults[0];
  const words = `${flaw}\nA plan that cannot be run gets few marks.`;
  if (!flaw || (await ask("Hand in as it is?", { words, action: "Hand in anyway" }))) submit();
}

async function submit() {
  if (isHandingIn || !isPlaying()) return;
  isHandingIn = true;
  const asked = desk.drill();
  const isMarked = await call("POST", "/_attempts/submit", asked);
  isHandingIn = false;
  if (!isMarked) return;
  board = null;
  desk.startDrill(asked.attempt);
}

/** At half time the board is asked for again, since a second failure may be due then. */
function tick() {
  if (!board || !part("time")) return;
  const limit = 60 * (board.limitMin ?? Infinity);
  const isCountdown = isPlaying() && limit < Infinity;
  part("time").textContent = minutes(isCountdown ? Math.max(0, limit - elapsed()) : elapsed());
  part("time").nextSibling.textContent = `${isCountdown ? "left" : "taken"} · ${board.name}`;
  part("time").classList.toggle("hurry", isCountdown && limit - elapsed() < HURRY_S);
  if (!isCountdown || isHandingIn || board.isTimeUp) return;
  if (elapsed() >= limit) {
    board.isTimeUp = true;
    submit();
    tell("Time is up", "Your plan is handed in as it stands.");
  } else if (board.seconds < limit / 2 && elapsed() > limit / 2 && desk.isDrilling()) {
    board.seconds = elapsed();
    desk.changeDrill();
  }
}

setInterval(tick, 500);
