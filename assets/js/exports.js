// Downloads of the case, the results and the map.

import { element } from "./dash.js";
import * as desk from "./desk.js";
import { tell } from "./dialogs.js";
import { values } from "./frame/panels.js";
import * as map from "./map.js";
import { call } from "./server.js";

const dialog = document.getElementById("export-list");

export const show = () => desk.facts && dialog.showModal();

/** Fills the dialog, given the titles of the result tables. */
export function offer(titles) {
  const result = (title) => (suffix) => call("POST", `/_exports/result.${suffix}`, { ...values(), table: title });
  const tables = (suffix) => call("POST", `/_exports/case.${suffix}`, desk.request());
  const printed = (name, asked) => (suffix) => call("POST", `/_exports/${name}.${suffix}`, asked());
  const sheets = { csv: "CSV", xlsx: "Excel" };
  const rows = [
    row("The case, as saved", "", { zip: "CSV (zip)", xlsx: "Excel" }, tables),
    row("Printed timetable", "printed timetable", sheets, printed("timetable", desk.request)),
    row("Printed timetable, changed", "changed timetable", sheets, printed("changed-timetable", values)),
    row("The map, as shown", "map", { png: "PNG" }, picture),
    ...titles.map((title) => row(title, title, sheets, result(title))),
  ];
  dialog.querySelector("tbody").replaceChildren(...rows);
}

function row(title, part, forms, make) {
  const buttons = Object.entries(forms).map(([suffix, label]) => {
    const onclick = async () => download(await make(suffix), part, suffix);
    return element("button", { onclick, ariaLabel: `${title}: ${label}` }, label);
  });
  return element("tr", {}, element("td", {}, title), element("td", {}, ...buttons));
}

async function picture() {
  const blob = await map.picture();
  if (!blob) tell("No map is shown", "Go to a tab that shows the map, and export it from there.");
  return blob;
}

export function download(blob, part, suffix) {
  if (!blob) return;
  const name = [desk.facts.name, part.toLowerCase()].filter(Boolean).join(" - ");
  const link = element("a", { href: URL.createObjectURL(blob), download: `${name}.${suffix}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
