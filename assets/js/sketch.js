// Adding stations and segments on the map, while the case's tables are being edited.

import * as desk from "./desk.js";
import { ask } from "./dialogs.js";
import * as editor from "./editor.js";
import { split } from "./edits.js";
import * as map from "./map.js";

const HINTS = {
  none: "Click a station or a segment to find its row.",
  station: "Click where the new station is. Esc cancels.",
  segment: "Click the station at one end. Esc cancels.",
  end: "Now click the station at the other end.",
  join: "Click the station that is to stay. Esc cancels.",
  joined: "Now click the station that is the same place.",
};

let [mode, first] = ["none", null];

export function start(next, place = null) {
  [mode, first] = [next, place];
  if (desk.isEditing()) map.hint(HINTS[mode]);
  document.body.classList.toggle("sketching", mode !== "none");
  if (desk.isEditing()) map.highlight({ chosen: first ? [first] : [], former: [] });
}

function add(table, cells, more = {}) {
  const key = desk.uniqueId();
  desk.editTables({ table, add: key, cells, ...more });
  editor.jump({ table, key });
}

async function addStation(at) {
  const fields = [{ name: "title", label: "Name", required: true }];
  const name = (await ask("New station", { fields, action: "Add" }))?.title.trim();
  if (name) add("stations", { id: name, name }, { at });
}

async function addSegment(...ends) {
  const number = { type: "number", min: 0 };
  const fields = [
    { ...number, name: "length_km", label: "Length in km (blank: the straight line)", step: "any" },
    { ...number, name: "capacity", label: "Capacity each way (blank: unlimited)" },
  ];
  const title = ends.map((end) => map.find(end).data("label")).join(" – ");
  const cells = await ask(`New segment: ${title}`, { fields, action: "Add" });
  const [from, to] = ends.map((end) => split(end)[1]);
  // A fourth decimal keeps a length such as 1.234 from being read as thousands.
  if (cells?.length_km) cells.length_km = cells.length_km.replace(/\.\d{3}$/, "$&0");
  if (cells) add("segments", { from, to, ...cells });
}

async function joinStations(...places) {
  const [kept, gone] = places.map((place) => map.find(place).data("label"));
  const words = `${gone} becomes part of ${kept}, with its trains and links. Journeys between the two are dropped.`;
  if (await ask("Join these stations?", { words, action: "Join" })) desk.editTables({ table: "stations", join: places.map((place) => split(place)[1]) });
}

map.events.addEventListener("tap", ({ detail: { place, position } }) => {
  const [was, from, isStation] = [mode, first, place?.startsWith("station:")];
  if (was === "station" && position) {
    start("none");
    addStation(position);
  } else if (was === "segment" && isStation) {
    start("end", place);
  } else if (was === "end" && isStation && place !== from) {
    start("none");
    addSegment(from, place);
  } else if (was === "join" && isStation) {
    start("joined", place);
  } else if (was === "joined" && isStation && place !== from) {
    start("none");
    joinStations(from, place);
  } else if (was === "none" && place) {
    map.highlight({ chosen: [place], former: [] });
    editor.showPlace(...split(place));
  }
});

function draw() {
  if (!desk.facts) return;
  const edits = desk.isEditing() ? desk.tableEdits() : [];
  const deleted = new Set(edits.flatMap((edit) => edit.delete ?? []));
  const added = edits.filter((edit) => edit.add && !deleted.has(edit.add));
  const facts = "Not saved yet";
  const stations = added
    .filter(({ at }) => at)
    .map(({ cells, at }) => ({ data: { id: `station:${cells.id}`, label: cells.name, facts }, position: { ...at } }));
  const segments = added
    .filter(({ cells }) => cells.from)
    .map(({ add, cells: { from, to } }) => ({
      data: { id: `segment:${add}`, source: `station:${from}`, target: `station:${to}`, label: "New segment", facts },
    }));
  const joins = edits
    .filter(({ join }) => join)
    .map(({ join: [kept, gone] }) => ({ data: { id: `join:${gone}`, source: `station:${kept}`, target: `station:${gone}`, label: "One station", facts } }));
  map.sketch([...stations, ...segments, ...joins]);
  map.shown()?.assign("removed", edits.flatMap(({ removeLink }) => (removeLink ? `segment:${removeLink}` : [])));
}

desk.events.addEventListener("change", () => {
  start("none");
  draw();
});
map.events.addEventListener("ready", draw);
addEventListener("keydown", ({ key }) => key === "Escape" && mode !== "none" && start("none"));
