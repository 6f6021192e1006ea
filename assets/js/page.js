// Starts the page, and handles what belongs to no one panel: buttons, keys and the theme.

import "./incident/list.js";
import "./menus.js";
import "./options/compared.js";
import "./frame/form.js";
import "./repath/sheet.js";
import "./sketch.js";
import * as desk from "./desk.js";
import * as exports from "./exports.js";
import { drawSwitches } from "./frame/choices.js";
import { isTypingIn } from "./frame/keys.js";
import * as panels from "./frame/panels.js";
import * as search from "./frame/search.js";
import * as live from "./incident/live.js";
import * as map from "./map.js";
import * as scenarios from "./scenarios.js";
import * as tour from "./tour.js";
import * as upload from "./upload.js";

const THEME_KEY = "turnout.theme";

export async function start(server) {
  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  useTheme(localStorage.getItem(THEME_KEY) ?? (prefersDark ? "dark" : "light"));
  exports.offer(server.exports);
  upload.limitTo(server.mostUploadMb);
  live.offer(server.hasLiveFeed);
  panels.start(server);
  drawSwitches();
  search.offer();
  desk.start(server, await scenarios.linked());
  tour.offer();
}

export function switchTheme() {
  const theme = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
  localStorage.setItem(THEME_KEY, theme);
  useTheme(theme);
}

function useTheme(theme) {
  document.documentElement.dataset.theme = theme;
  map.restyle();
  panels.refresh();
}

/** Gives the "map" or the "view" more of the stage, or gives it back. */
export function enlarge(panel) {
  const { dataset } = document.body;
  dataset.enlarged = dataset.enlarged === panel ? "" : panel;
}

// A panel that gave way comes back when one of its views is chosen.
document.addEventListener("click", ({ target }) => {
  const { dataset } = document.body;
  if (target.closest(".view-bar .tabs") && dataset.enlarged === "map") dataset.enlarged = "";
});

document.addEventListener("keydown", (event) => {
  if (isTypingIn(event.target) || !(event.ctrlKey || event.metaKey)) return;
  const step = { z: event.shiftKey ? desk.redo : desk.undo, y: desk.redo }[event.key.toLowerCase()];
  if (!step) return;
  event.preventDefault();
  step();
});
