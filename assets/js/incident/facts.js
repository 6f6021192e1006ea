// The questions that add a fact to the incident: a closure's times, a restriction, a late train.

import * as desk from "../desk.js";
import { TIME_FIELD, clock, dayClock, minutesOf, spanOf } from "../frame/clock.js";
import { ask } from "../frame/question.js";
import { accepted, attempt, call } from "../server.js";
import { endingAt, ends, isEndedBy, lastEnd, withClosure, withRestriction } from "./phases.js";
import * as incident from "./state.js";

const CLOSURE_MIN = 120;
const RESTRICTION_MIN = 60;
const STATES = [["late", "is late"], ["failed", "has failed on the line"], ["trapped", "is trapped by a closure"], ["cancelled", "is cancelled"]];

/**
 * @typedef {import("./phases.js").Closure} Closure
 * @typedef {import("../frame/question.js").Answers} Answers
 */

const at = (/** @type {string} */ place) => ({ [place.slice(0, place.indexOf(":"))]: place.slice(place.indexOf(":") + 1) });
const usualStart = () => incident.now() ?? desk.closures()[0]?.start ?? incident.caseFacts().busyHour;
const formOf = (/** @type {Event} */ event) => /** @type {any} */ (event.target).form;
const estimate = (/** @type {Closure} */ closure) => attempt("POST", "/_incident/end", { ...desk.request(), closure });

/**
 * @param {Answers} answers
 * @returns {string}
 */
function timesFault({ from, until }) {
  const span = spanOf(from, until);
  return Number(span.until) <= Number(span.start) ? `It would end at ${until}, ${from === until ? "as" : "before"} it starts at ${from}. Write 00:30 of the next day as 24:30.` : "";
}

/**
 * Asks when a place is closed. Choosing a cause proposes the end.
 * @param {string} place
 * @param {Closure} [old]
 */
export async function askAboutTimes(place, old = incident.closureAt(place)) {
  /** @type {{causes: string[], source: string} | null} */
  const known = await call("POST", "/_incident/causes", desk.request());
  if (!known) return;
  const start = old?.start ?? usualStart();
  /** @type {Closure} */
  let range = old ?? {};
  const propose = async (/** @type {Event} */ event) => {
    const form = formOf(event);
    if (!form.cause.value) return;
    const typed = form.until.value;
    const found = await estimate({ ...at(place), start: minutesOf(form.from.value), cause: form.cause.value });
    if (!found.refusal) range = found;
    const isBeingTyped = form.until.value !== typed || form.until === document.activeElement;
    if (!found.refusal && !isBeingTyped) form.until.value = clock(found.until);
    const told = () => `Four in five such incidents end between ${dayClock(found.until_earliest)} and ${dayClock(found.until_latest)}. From: ${known.source}`;
    form.previousSibling.textContent = found.refusal ?? told();
  };
  const causes = [...new Set([old?.cause ?? "", "", ...known.causes])].map((name) => [name, name || "not given"]);
  const fields = [
    { ...TIME_FIELD, name: "from", label: "From", value: clock(start), onchange: propose },
    { name: "cause", label: "Cause, for a proposed end", options: causes, onchange: propose },
    { ...TIME_FIELD, name: "until", label: "Most likely until", value: clock(ends(range)[1] || start + CLOSURE_MIN) },
  ];
  const words = "Trains are then held, turned or diverted by the clock. Leave both times blank for the whole period.";
  const answer = await ask(`When is ${incident.nameOf(place)} closed?`, { words, fields, action: "Plan again", check: timesFault });
  if (!answer) return;
  const span = spanOf(answer.from, answer.until);
  // A cause's range holds, whatever end is thought likeliest.
  const isCauses = answer.cause && answer.cause === range.cause && span.start === range.start;
  const keepsRange = (isCauses || span.until === range.until) && (range.until_earliest ?? Infinity) >= (span.start ?? 0);
  const { until_earliest, until_latest } = keepsRange && span.until !== undefined ? endingAt(range, span.until) : /** @type {Closure} */ ({});
  const closure = { ...at(place), capacity: old?.capacity ?? 0, ...span, until_earliest, until_latest, cause: answer.cause || undefined };
  incident.change(withClosure(incident.facts(), old, closure));
}

/** @param {Closure} closure Gets the ends that its cause has, given the time that has passed. */
export async function estimateAgain(closure) {
  const found = await accepted(await estimate(closure));
  if (found) incident.change(withClosure(incident.facts(), closure, found));
}

/**
 * A new restriction begins when the place's last phase ends.
 * @param {string} place
 * @param {"tracks" | "speed_kmh"} kind
 * @param {import("./phases.js").Restriction} [old]
 */
export async function askAboutRestriction(place, kind, old) {
  const start = old ? old.start : Math.max(lastEnd(incident.facts(), place) ?? usualStart(), incident.now() ?? 0);
  const until = old ? old.until : Number(start) + RESTRICTION_MIN;
  const isOneTrack = kind === "tracks" && place.startsWith("segment:");
  const amount = kind === "tracks" ? { label: "Tracks left", max: 200, value: old?.tracks ?? 1 } : { label: "Speed limit, km/h", max: 1000, value: old?.speed_kmh ?? 40 };
  const time = (/** @type {number | undefined} */ minutes) => ({ ...TIME_FIELD, value: minutes === undefined ? "" : clock(minutes) });
  const fields = [
    ...(isOneTrack ? [] : [{ ...amount, name: "amount", type: "number", min: 1, required: true }]),
    { ...time(start), name: "from", label: "From" },
    { ...time(until), name: "until", label: "Until" },
  ];
  const title = `${isOneTrack ? "One track" : kind === "tracks" ? "Fewer tracks" : "Speed limit"}: ${incident.nameOf(place)}`;
  const words = `${isOneTrack ? "Both directions share it between the nearest crossovers. " : ""}If the place is closed when this begins, it reopens then.`;
  const answer = await ask(title, { words, fields, action: "Plan again", check: timesFault });
  if (!answer) return;
  const restriction = { ...old, ...at(place), [kind]: Number(answer.amount ?? 1), ...spanOf(answer.from, answer.until) };
  const hasReopened = Number(restriction.start) < Number(incident.now()) && incident.facts().closures.some((c) => isEndedBy(c, restriction));
  const warning = "That is before now, so trains will be sent over it at once.";
  if (hasReopened && !(await ask(`Did ${incident.nameOf(place)} reopen at ${answer.from}?`, { words: warning, action: "Yes" }))) return;
  incident.change(withRestriction(incident.facts(), old, restriction));
}

/** Asks which train is in trouble. */
export async function askWhichTrain() {
  /** @type {{trains: string[]} | null} */
  const known = await call("POST", "/_incident/trains", desk.request());
  if (!known) return;
  const offer = (/** @type {any} */ { target }) => target.setAttribute("list", "train-names");
  document.getElementById("train-names")?.replaceChildren(...known.trains.map((name) => new Option(name)));
  const check = (/** @type {Answers} */ { train }) => (known.trains.includes(train.trim()) ? "" : `The timetable has no train “${train}”. Choose one from the list.`);
  const answer = await ask("Which train?", { fields: [{ name: "train", label: "Train", required: true, onfocus: offer }], action: "Next", check });
  if (answer) await askAboutTrain(answer.train.trim());
}

/**
 * @param {string} train
 * @param {import("./words.js").LateTrain} [old]
 */
export async function askAboutTrain(train, old) {
  /** @type {{stations: [string, string][], next: string, last: string, day: number} | null} */
  const route = await call("POST", "/_incident/train", { ...desk.request(), train });
  if (!route) return;
  const suit = (/** @type {Event} */ event) => {
    const { state, station, minutes } = formOf(event);
    station.value = ["failed", "trapped"].includes(state.value) ? route.last : route.next;
    minutes.parentElement.hidden = ["trapped", "cancelled"].includes(state.value);
  };
  const fields = [
    { name: "state", label: "It", options: STATES, value: old?.state ?? "late", onchange: suit },
    { name: "station", label: "At, or on the line beyond", options: route.stations, value: old?.station ?? route.next },
    { name: "minutes", label: "Minutes late, or standing", type: "number", min: 0, max: 1440, step: "any", value: old?.delay_min || 15, required: true },
  ];
  const words = "A late train holds a track at its station. A failed or trapped one blocks its track on the line.";
  const answer = await ask(`What has happened to ${train}?`, { words, fields, action: "Plan again" });
  if (!answer) return;
  const delay_min = ["late", "failed"].includes(answer.state) ? Number(answer.minutes) : 0;
  const late = { train, station: answer.station, state: answer.state, delay_min, day: old?.day ?? route.day, live: false };
  incident.setLateTrains([...incident.lateTrains().filter((other) => other !== old), late]);
}
