// The list of drills, the instructor's tools, and the class's results.

import { element } from "./dash.js";
import * as desk from "./desk.js";
import { ask, askName, chooseFile, tell } from "./dialogs.js";
import { button, closureList, fill, line, minutes, part, section, table } from "./drill-parts.js";
import { attempt, call } from "./server.js";
import * as scenarioFiles from "./stored/scenario-files.js";
import * as tour from "./tour.js";

const NAME_KEY = "turnout.trainee";
const KINDS = { trains: "Repathing", hump: "Yard", extra: "Extra train" };

let newest = null;
let onlyDrill = "";
let toolsFor = null;

const trainee = () => localStorage.getItem(NAME_KEY) ?? "";
const options = (pairs) => pairs.map(([value, text]) => element("option", { value }, text));
const link = (text, href, ariaLabel) => element("a", { href, download: "", ariaLabel }, text);

export function show({ cards, results, onScreen }) {
  const lead = element("p", {}, "Answer an incident by hand. Turnout then marks your plan against the best one.");
  const heading = element("div", {}, element("h3", {}, "Choose a drill"), lead);
  fill("top", heading, button("Open a drill file", async () => open(await chooseFile())));
  fill("bottom", element("ul", { className: "drill-cards" }, ...cards.map((drill) => card(drill, results))));
  part("bottom").querySelector(".newest .primary")?.focus();
  // Forms that are half filled in stay as they are.
  if (toolsFor !== JSON.stringify(onScreen) || !part("side").querySelector("form")) fill("side", ...tools(onScreen));
  toolsFor = JSON.stringify(onScreen);
  showResults(results);
}

export async function start({ drill, title, limitMin }) {
  const limit = limitMin ? ` You have ${limitMin} min from when you start.` : "";
  const name = await askName(title, trainee(), `Your result is saved under this name.${limit}`, "Start");
  const started = name && (await call("POST", "/_attempts", { drill, name }));
  if (!started) return;
  localStorage.setItem(NAME_KEY, name);
  newest = null;
  desk.startDrill(started.attempt);
}

function card({ id, title, briefing, kind, limitMin, isOwn, isDamaged, ...more }, results) {
  const marks = results.filter((r) => r.drill === id && r.name === trainee() && !r.isDamaged).map((r) => r.marks);
  const facts = [KINDS[kind], limitMin && `${limitMin} min`, more.case].filter(Boolean).join(" · ");
  const tools = [
    button("Start", () => start({ drill: id, title, limitMin }), { className: "primary", ariaLabel: `Start: ${title}` }),
    element("small", {}, marks.length ? `Your best: ${Math.max(...marks)}` : ""),
    link("Download", `/_drills/${id}/file`, `Download: ${title}`),
    isOwn ? button("", () => remove(id, title), { className: "icon cross", title: "Remove", ariaLabel: `Remove: ${title}` }) : "",
  ];
  if (isDamaged) tools.splice(0, 3, element("small"));
  const about = isDamaged ? element("p", { className: "damaged" }, "Damaged. Open its file again, or restore a backup.") : element("p", {}, briefing);
  const parts = [element("h3", {}, title), element("small", {}, facts), about];
  return element("li", { className: id === newest ? "newest" : "" }, ...parts, element("div", { className: "row" }, ...tools));
}

async function remove(id, title) {
  const isSure = await ask(`Remove “${title}”?`, { words: "Its results are kept.", action: "Remove" });
  if (isSure && (await call("DELETE", `/_drills/${id}`))) desk.changeDrill();
}

async function add(failure, ...request) {
  const answer = await attempt(...request);
  if (answer.refusal) return tell(failure, answer.refusal);
  newest = answer.id;
  desk.changeDrill();
}

const open = (file) => file && add("This drill cannot be opened", "PUT", `/_drills?name=${encodeURIComponent(file.name)}`, file);

function tools({ closures, kinds, themes, ...on }) {
  const field = (label, tag, properties, ...parts) => element("label", {}, label, element(tag, properties, ...parts));
  const form = (action, how, read, ...fields) => {
    const onsubmit = (event) => {
      event.preventDefault();
      add("No drill was made", "POST", `/_drills/${how}`, { ...desk.request(), ...read(event.target.elements) });
    };
    return element("form", { className: "drill-form", onsubmit }, ...fields, element("button", { className: "button" }, action));
  };
  const second = element("label", { className: "tick" }, element("input", { type: "checkbox", name: "second" }), "The last closure comes midway");
  const making = form(
    "Make a drill",
    "made",
    ({ title, briefing, kind, limit, second }) => ({
      title: title.value,
      briefing: briefing.value,
      kind: kind.value,
      limitMin: limit.valueAsNumber || null,
      hasSetback: second?.checked,
    }),
    field("Title", "input", { name: "title", required: true, maxLength: 120 }),
    field("Briefing", "textarea", { name: "briefing", rows: 3, maxLength: 4000 }),
    field("The trainee decides", "select", { name: "kind" }, ...options(kinds)),
    field("Time limit, min", "input", { name: "limit", type: "number", min: 0.01, max: 600, step: "any", placeholder: "None" }),
    closures.length > 1 ? second : "",
  );
  const generating = form(
    "Generate",
    "generated",
    ({ theme, seed }) => ({ theme: theme.value, seed: seed.valueAsNumber }),
    field("Kind", "select", { name: "theme" }, ...options(themes)),
    field("Seed", "input", { name: "seed", type: "number", min: 0, max: 1e9, value: 1, required: true, title: "The same seed gives the same drill." }),
  );
  const none = element("small", {}, on.problem ?? "The open case has no trains or yard to make a drill of.");
  return [
    section("From your scenario", element("b", {}, on.case), closureList(closures), on.leftOut ? element("small", {}, "A drill takes only the closures: no restriction, late train or issued plan.") : "", kinds.length ? making : none),
    themes.length ? section("At random, on that case", generating) : "",
    section(null, button("Take the tour again", tour.restart, { className: "link anchor" })),
  ];
}

function damagedEntry({ id, name, title }) {
  const discard = async () => {
    const isSure = await ask(`Delete the attempt of ${name}?`, { words: "Its record is damaged. A backup may still have it.", action: "Delete" });
    if (isSure && (await call("DELETE", `/_attempts/${encodeURIComponent(id)}`))) desk.changeDrill();
  };
  const about = [name, element("small", {}, title), element("small", { className: "damaged" }, "Damaged")];
  return line([about, "", "", button("", discard, { className: "icon cross", title: "Delete", ariaLabel: `Delete the attempt of ${name}` })]);
}

function showResults(all) {
  const titles = new Map(all.map((result) => [result.drill, result.title]));
  const shown = all.filter((result) => !onlyDrill || result.drill === onlyDrill);
  const onchange = ({ target }) => {
    onlyDrill = target.value;
    showResults(all);
  };
  const filter = element("select", { ariaLabel: "Results of", onchange }, ...options([["", "All drills"], ...titles]));
  filter.value = onlyDrill;
  const file = (text, suffix) => link(text, `/_drills/results.${suffix}?drill=${onlyDrill}`, `Results: ${text}`);
  const sound = shown.filter((result) => !result.isDamaged);
  const mean = Math.round(sound.reduce((sum, result) => sum + result.marks, 0) / sound.length);
  const counts = sound.length ? `${sound.length} attempt${sound.length === 1 ? "" : "s"}, ${mean} marks on average` : "";
  const bar = [element("div", { className: "row" }, filter, file("CSV", "csv"), file("Excel", "xlsx")), element("small", {}, counts)];
  const entry = ({ name, title, marks, seconds, isOverTime, hints, endedAt }) => {
    const when = new Date(1000 * endedAt).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
    const time = [minutes(seconds), isOverTime ? element("small", {}, "over time") : ""];
    return line([[name, element("small", {}, title)], element("b", {}, `${marks}`), time, `${hints}`], { title: when });
  };
  const list = all.length
    ? table(["Name", "Marks", "Time", "Hints"], shown.map((result) => (result.isDamaged ? damagedEntry : entry)(result)), "number-2 number-3 number-4")
    : element("p", { className: "empty" }, "Every attempt that is handed in on this server appears here.");
  const title = element("h2", {}, "Class results", button("Refresh", () => desk.changeDrill(), { className: "link anchor" }));
  const head = element("section", { className: "summary drill-class" }, title, ...(all.length ? bar : []));
  fill("panel", head, element("div", { className: "listing", id: "drill-results", tabIndex: 0 }, list));
}

// Here a dropped file is a drill, and not a case.
function drop(event) {
  if (!desk.isDrilling() || !event.dataTransfer?.files.length) return;
  event.preventDefault();
  event.stopPropagation();
  document.body.classList.remove("dropping");
  const files = [...event.dataTransfer.files];
  scenarioFiles.takeDropped(files).then((isTaken) => isTaken || open(files[0]));
}

addEventListener("drop", drop, { capture: true });
