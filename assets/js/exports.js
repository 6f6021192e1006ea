// Downloads of the case, the results and the map.

import { element } from "./dash.js";
import * as desk from "./desk.js";
import { values } from "./frame/panels.js";
import * as map from "./map.js";
import { attempt, call } from "./server.js";

const dialog = document.getElementById("export-list");
const SHEETS = { csv: "CSV", xlsx: "Excel" };

let tabs = {};

/** Takes the titles of the tabs that have tables of results, by their ids. */
export const offer = (titles) => (tabs = titles);

/** Offers only what has something in it. Each tab's tables come below the last, so no button moves. */
export async function show() {
  if (!desk.facts) return;
  const result = (title) => (suffix) => call("POST", `/_exports/result.${suffix}`, { ...values(), table: title });
  const tables = (suffix) => call("POST", `/_exports/case.${suffix}`, desk.request());
  const printed = (name, asked) => (suffix) => call("POST", `/_exports/${name}.${suffix}`, asked());
  const timetables = [
    row("Printed timetable", "printed timetable", SHEETS, printed("timetable", desk.request)),
    row("Printed timetable, changed", "changed timetable", SHEETS, printed("changed-timetable", values)),
  ];
  const hasMap = map.shown() && document.querySelector(".map-panel").checkVisibility();
  const body = element(
    "tbody",
    { ariaBusy: "true" },
    row("The case, as saved", "", { zip: "CSV (zip)", xlsx: "Excel" }, tables),
    ...(desk.facts.busyHour === null ? [] : timetables),
    hasMap ? row("The map, as shown", "map", { png: "PNG" }, map.picture) : "",
  );
  dialog.querySelector("tbody").replaceWith(body);
  dialog.showModal();
  for (const tab of new Set([desk.workspace(), ...Object.keys(tabs)].filter((id) => id in tabs))) {
    const { titles = [] } = await attempt("POST", `/_exports/offered/${tab}`, values(), { isQuiet: true });
    if (!dialog.open || !body.isConnected) return;
    if (titles.length) body.append(element("tr", {}, element("th", { colSpan: 2 }, tabs[tab])));
    body.append(...titles.map((title) => row(title, title, SHEETS, result(title))));
  }
  body.ariaBusy = "false";
}

function row(title, part, forms, make) {
  const buttons = Object.entries(forms).map(([suffix, label]) => {
    const onclick = async () => download(await make(suffix), part, suffix);
    return element("button", { onclick, ariaLabel: `${title}: ${label}` }, label);
  });
  return element("tr", {}, element("td", {}, title), element("td", {}, ...buttons));
}

export function download(blob, part, suffix) {
  if (!blob) return;
  const name = [desk.facts.name, part.toLowerCase()].filter(Boolean).join(" - ");
  saveAs(blob, `${name}.${suffix}`);
}

export function saveAs(blob, fileName) {
  const link = element("a", { href: URL.createObjectURL(blob), download: fileName });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
