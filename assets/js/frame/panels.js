// Asks the server for the open tab's panels, and shows their answers.
// The server's side is dashboard/components/panels.py.

import * as busy from "../busy.js";
import { afterPaint, setProps } from "../dash.js";
import * as desk from "../desk.js";
import { NOT_ANSWERING, attempt } from "../server.js";
import { run } from "./actions.js";
import { Asker } from "./asker.js";
import * as choices from "./choices.js";

/**
 * @typedef {import("./asker.js").Panel} Panel
 * @typedef {import("./asker.js").Request} Request
 * @typedef {import("./asker.js").Answer & {
 *   props: Record<string, Record<string, unknown>>,
 *   actions: import("./actions.js").Action[],
 * }} Answer
 * @typedef {Record<string, Record<string, unknown>>} Components For each tab, by where they go.
 * @typedef {{panels: Record<string, Panel[]>, unopened: Components, deferred: Components}} Tabs
 */

/** @type {Tabs} */
let tabs = { panels: {}, unopened: {}, deferred: {} };
/** @type {Panel[]} */
const pending = [];
/**
 * What the elements hold. Dash takes its time over each update, even one that changes nothing.
 * @type {Map<string, string>}
 */
const held = new Map();

const asker = new Asker({ panels: () => (desk.facts ? tabs.panels[desk.workspace()] : []), values, post, show });

/** @param {Tabs} given */
export function start(given) {
  tabs = given;
}

/** Brings the open tab up to date. */
export function refresh() {
  if (desk.facts) mount(tabs.unopened);
  asker.refresh();
}

/**
 * @param {Panel} [panel]
 * @returns {Request} All that the page has to say, for a panel or for an export.
 */
export function values(panel) {
  return { ...choices.current(panel?.untilChange), ...desk.request(), colours: document.documentElement.dataset.theme };
}

/** @param {Components} components */
function mount(components) {
  for (const [id, children] of Object.entries(components[desk.workspace()] ?? {})) {
    const place = document.getElementById(id);
    const arrival = new MutationObserver(() => {
      arrival.disconnect();
      choices.drawSwitches();
    });
    if (place) arrival.observe(place, { childList: true });
    setProps(id, { children });
  }
  delete components[desk.workspace()];
}

/**
 * @param {Panel} panel
 * @param {Request} request
 * @returns {Promise<Answer | null>}
 */
async function post(panel, request) {
  const showPending = () => {
    document.body.classList.toggle("answering", pending.length > 0);
    const isWaiting = !request.effort && pending.includes(panel);
    for (const id of panel.panes) document.getElementById(id)?.setAttribute("aria-busy", `${isWaiting}`);
  };
  pending.push(panel);
  showPending();
  const answer = await attempt("POST", panel.path, request, { isQuiet: true });
  pending.splice(pending.indexOf(panel), 1);
  showPending();
  if (answer.refusal) setProps("alert", { children: answer.refusal, hidden: false });
  else if (document.querySelector("#alert:not([hidden])")?.textContent === NOT_ANSWERING) setProps("alert", { hidden: true });
  return answer.refusal ? null : answer;
}

/**
 * @param {Answer} answer
 * @param {boolean} isFirst
 * @param {Request} request
 */
async function show({ props, actions }, isFirst, request) {
  const changed = Object.keys(props).filter((id) => isNews(id, props[id]));
  for (const id of changed) setProps(id, props[id]);
  for (const action of actions) await run(action);
  if (isFirst) {
    busy.answered(request);
    await new Promise(afterPaint);
    mount(tabs.deferred);
  }
  afterPaint(() => {
    for (const id of changed) document.getElementById(id)?.querySelector("li > [aria-current=true]")?.scrollIntoView({ block: "nearest" });
  });
}

/**
 * @param {string} id
 * @param {Record<string, unknown>} props
 * @returns {boolean}
 */
function isNews(id, props) {
  if (!("children" in props || "className" in props)) return true;
  const [before, now] = [held.get(id), JSON.stringify(props)];
  held.set(id, now);
  return now !== before;
}

desk.events.addEventListener("ask", refresh);
choices.events.addEventListener("change", refresh);
