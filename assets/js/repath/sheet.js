// The order sheet.

import { element } from "../dash.js";
import * as desk from "../desk.js";
import { download } from "../exports.js";
import { issue, tick } from "../incident/issue.js";
import { call } from "../server.js";
import { pick } from "./selection.js";
import { matches, toIssue } from "./sheet-lines.js";
import * as table from "./table.js";

/** @typedef {import("./sheet-lines.js").Line} Line */

/** @type {{lines: Line[], issuedAt: string | null, isIssued: boolean}} */
let sheet = { lines: [], issuedAt: null, isIssued: false };
let wanted = "";

const past = element("details", {});

/** @param {typeof sheet} latest */
export function show(latest) {
  sheet = latest;
  const { lines, issuedAt, isIssued } = sheet;
  const changes = toIssue(lines);
  const words = isIssued ? `Issued at ${issuedAt}` : issuedAt ? `Since ${issuedAt}: ${changes || "no order changes"}` : "Not issued yet";
  document.getElementById("issue-state")?.replaceChildren(words);
  document.getElementById("issue")?.toggleAttribute("disabled", isIssued);
  draw();
}

/** @param {string} text Filters the table of trains too. */
export function filter(text) {
  wanted = text;
  draw();
  table.filter(text);
}

/** Issues the orders on screen. */
export function issueShown() {
  if (!document.body.matches(".stale")) issue(sheet.lines.map(({ key }) => key));
}

/** Downloads the page to print, with a sheet for each station. */
export async function print() {
  download(await call("POST", "/_exports/orders.html", desk.request()), "orders", "html");
}

function draw() {
  const place = document.getElementById("sheet");
  if (!place) return;
  const lines = sheet.lines.filter(matches(wanted, sheet.lines));
  const [done, ahead] = [true, false].map((isDone) => lines.filter(({ status }) => (status === "done") === isDone));
  const focused = place.contains(document.activeElement) && document.activeElement?.ariaLabel;
  past.replaceChildren(element("summary", {}, `${done.length} carried out`), element("ol", {}, ...done.map(row)));
  const none = element("p", { className: "empty" }, wanted ? "No order matches." : "There is no order to give.");
  place.replaceChildren(done.length ? past : "", ahead.length ? element("ol", { id: "orders-ahead" }, ...ahead.map(row)) : none);
  [...place.querySelectorAll("input")].find(({ ariaLabel }) => ariaLabel === focused)?.focus({ preventScroll: true });
}

/**
 * @param {Line} line
 * @returns {HTMLElement}
 */
function row({ key, train, time, station, words, why, status, remark }) {
  const checked = desk.scenario().log.ticked?.includes(key) ?? false;
  const box = element("input", { type: "checkbox", checked, ariaLabel: `Passed on: ${time} ${station}: ${words}`, onchange: () => tick(key, box.checked) });
  const isNews = sheet.issuedAt && !["done", "issued"].includes(status);
  const text = element("span", { className: "words" }, element("b", {}, `${time} ${station}`), `: ${words}`);
  const said = element("button", { className: "button link", title: why, onclick: () => pick({ train }) }, isNews ? element("mark", {}, status) : "", text, remark ? element("small", {}, remark) : "");
  return element("li", { className: status }, box, said);
}
