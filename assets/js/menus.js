// The two small dialogs: one for a segment or station, and one for a cost's exact values.

import { setProps } from "./dash.js";
import * as desk from "./desk.js";
import * as edits from "./edits.js";
import * as map from "./map.js";
import * as selection from "./selection.js";
import * as times from "./times.js";

const MARGIN_PX = 12;

/** Shows a dialog beside a point, and resolves with the value of the button that closed it. */
function ask(dialog, { x, y }) {
  dialog.returnValue = "";
  dialog.onmousedown = ({ clientX, clientY }) => {
    const box = dialog.getBoundingClientRect();
    if (clientX < box.left || clientX > box.right || clientY < box.top || clientY > box.bottom) {
      dialog.close();
    }
  };
  dialog.oncontextmenu = (event) => event.preventDefault();
  // The key that closes a dialog comes up on whatever gets the focus back, and would work that too.
  dialog.onkeydown = ({ key }) => {
    const swallow = (event) => event.stopPropagation();
    if (key === "Enter") addEventListener("keyup", swallow, { capture: true, once: true });
  };
  dialog.showModal();
  dialog.style.left = `${Math.min(x + MARGIN_PX, innerWidth - dialog.offsetWidth - MARGIN_PX)}px`;
  dialog.style.top = `${Math.min(y + MARGIN_PX, innerHeight - dialog.offsetHeight - MARGIN_PX)}px`;
  return new Promise((resolve) => (dialog.onclose = () => resolve(dialog.returnValue)));
}

async function editPlace(place) {
  const dialog = document.getElementById("place-menu");
  const { label, facts, capacity } = map.find(place).data();
  const [closure, limit] = [edits.closureAt(place), dialog.querySelector("input")];
  dialog.querySelector("h3").textContent = label;
  dialog.querySelector(".facts").textContent = facts;
  dialog.querySelector("[value=close]").hidden = closure?.capacity === 0;
  dialog.querySelector("[value=reopen]").hidden = !closure;
  dialog.querySelector("[value=times]").hidden = desk.facts.busyHour === null;
  Object.assign(limit, { value: closure?.capacity || "", max: capacity ?? 1e9 });

  const [kind, id] = edits.split(place);
  dialog.querySelector(".ends").hidden = kind !== "station" || desk.workspace() !== "extra";
  const route = (name) => async () => (await import("./extra.js")).set(name, id);
  const actions = {
    origin: route("origin"),
    via: route("via"),
    destination: route("destination"),
    close: () => edits.close(place),
    reopen: () => edits.reopen(place),
    times: () => times.edit(place),
    limit: () => edits.close(place, limit.valueAsNumber),
    trains: () => {
      if (desk.workspace() !== "repath") desk.visit("repath");
      selection.pick({ [kind]: id });
    },
  };
  actions[await ask(dialog, map.onScreen(place))]?.();
}

/** Brings a place from the search or a list into view, and opens its menu. */
export function found(place) {
  setProps("search", { value: null });
  if (!map.find(place)) return;
  map.reveal([place]);
  // The search box takes the focus back as it closes, so the menu waits for that.
  const show = () => map.events.dispatchEvent(new CustomEvent("tap", { detail: { place } }));
  setTimeout(desk.isEditing() ? show : () => editPlace(place), 50);
}

export async function editCost(index) {
  const [dialog, rule] = [document.getElementById("cost-menu"), desk.facts.costs[index]];
  const form = dialog.querySelector("form");
  const fields = [form.low, form.mode, form.high];
  const { values, factor } = edits.costOf(rule);
  const entered = () => fields.map((field) => field.valueAsNumber);
  dialog.querySelector("h3").textContent = rule.label;
  fields.forEach((field, i) => (field.value = values[i]));
  form.expand.value = factor ?? "";
  form.oninput = () => {
    const [low, mode, high] = entered();
    const fault = low > mode || mode > high ? "Change the values so that low ≤ mode ≤ high." : "";
    form.mode.setCustomValidity(fault);
  };
  form.oninput();

  const { right, top } = document.activeElement.getBoundingClientRect();
  const answer = await ask(dialog, { x: right, y: top });
  const ownFactor = form.expand.value ? form.expand.valueAsNumber : null;
  if (answer === "set") edits.setCost(rule, entered(), ownFactor);
  if (answer === "restore") edits.setCost(rule, rule.values, null);
}

map.events.addEventListener("menu", ({ detail }) => editPlace(detail));
