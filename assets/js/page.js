// Starts the page, and handles what belongs to no one panel: buttons, keys and the theme.

import "./busy.js";
import "./controls.js";
import "./incident.js";
import "./menus.js";
import { send } from "./dash.js";
import * as desk from "./desk.js";
import * as map from "./map.js";

const THEME_KEY = "turnout.theme";

export function start(server) {
  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  useTheme(localStorage.getItem(THEME_KEY) ?? (prefersDark ? "dark" : "light"));
  desk.start(server);
}

export function switchTheme() {
  const theme = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
  localStorage.setItem(THEME_KEY, theme);
  useTheme(theme);
}

function useTheme(theme) {
  document.documentElement.dataset.theme = theme;
  map.restyle();
  send("theme", theme);
}

/** Gives the "map" or the "view" more of the stage, or gives it back. */
export function enlarge(panel) {
  const { dataset } = document.body;
  dataset.enlarged = dataset.enlarged === panel ? "" : panel;
}

// An element with data-act='["module.function", ...arguments]' calls that when it is clicked.
document.addEventListener("click", async (event) => {
  const clicked = event.target.closest("[data-act]");
  if (!clicked) return;
  const [action, ...values] = JSON.parse(clicked.dataset.act);
  const [module, name] = action.split(".");
  (await import(`./${module}.js`))[name](...values);
});

document.addEventListener("keydown", (event) => {
  const isTyping = event.target.matches("textarea, input:not([type=radio], [type=checkbox])");
  if (isTyping || !(event.ctrlKey || event.metaKey)) return;
  const step = { z: event.shiftKey ? desk.redo : desk.undo, y: desk.redo }[event.key.toLowerCase()];
  if (!step) return;
  event.preventDefault();
  step();
});
