// Named scenarios: saving, the list of them, and their links.

import { element } from "./dash.js";
import * as desk from "./desk.js";
import { ask, askName, chooseFile, tell } from "./dialogs.js";
import { accepted, attempt, call } from "./server.js";
import * as files from "./stored/scenario-files.js";

const dialog = document.getElementById("scenario-list");
const form = document.getElementById("scenario-form");
const fileRow = element(
  "div",
  { className: "row" },
  element("button", { onclick: () => files.saveOnScreen(form.elements.title.value.trim()) }, "Save to a file"),
  element("button", { onclick: async () => files.open(await chooseFile()) }, "Open a file…"),
);
form.after(fileRow);
const say = (words) => (dialog.querySelector(".facts").textContent = words);
const linkTo = ({ id }) => `${location.origin}/?scenario=${id}`;

/** The scenario that the page's address names, if it names one. */
export async function linked() {
  const id = new URLSearchParams(location.search).get("scenario");
  if (!id) return null;
  // Otherwise a reload would open the link again, over what the user has done since.
  history.replaceState(null, "", location.pathname);
  const { saved, refusal } = await attempt("GET", `/_scenarios/${encodeURIComponent(id)}`);
  if (refusal) tell("The link cannot be opened", refusal);
  return saved;
}

export async function show() {
  form.elements.title.value = desk.origin()?.name ?? files.openedName();
  say("");
  await refresh();
  dialog.showModal();
}

async function refresh() {
  const { saved, cases } = (await call("GET", "/_scenarios")) ?? { saved: [], cases: [] };
  const rows = saved.map((stored) => row(stored, cases));
  dialog.querySelector("tbody").replaceChildren(...rows);
  nameButton();
  form.hidden = !desk.facts;
  fileRow.hidden = !desk.facts;
  if (!rows.length) say("Nothing is saved yet. A saved scenario has a link that opens it.");
  showName();
}

function row(stored, cases) {
  const button = (label, act, className = "") =>
    element("button", { className, onclick: () => act(stored).then(refresh) }, label);
  const open = element("a", { href: linkTo(stored) }, stored.name);
  open.onclick = async (event) => {
    event.preventDefault();
    const latest = await call("GET", `/_scenarios/${stored.id}`);
    dialog.close();
    if (latest) desk.openScenario(latest.saved, latest.cases);
  };
  const when = new Date(stored.savedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const about = element("small", {}, `${new Map(cases).get(stored.case) ?? stored.case} · ${when}`);
  const uses = [button("Link", share), button("File", files.saveStored), button("Rename", rename), button("Copy", copy)];
  const actions = [...(stored.isDamaged ? [] : uses), button("Delete", remove, "danger")];
  const damaged = [stored.name, element("small", { className: "damaged" }, "Damaged. A backup or its file brings it back.")];
  return element("tr", {}, element("td", {}, ...(stored.isDamaged ? damaged : [open]), about), element("td", {}, ...actions));
}

async function share(stored) {
  navigator.clipboard?.writeText(linkTo(stored)).then(() => say("The link is copied."), () => {});
  const fields = [{ name: "link", label: "Link", value: linkTo(stored), readOnly: true }];
  const words = "It opens this scenario for anyone who can reach this server.";
  await ask(stored.name, { words, fields, canCancel: false });
}

async function rename({ id, name, revision }) {
  const wanted = await askName("Rename the scenario", name);
  const renamed = wanted && (await call("PATCH", `/_scenarios/${id}`, { name: wanted, revision }));
  const own = desk.origin();
  if (renamed && own?.id === id && own.revision === revision) {
    desk.setOrigin(renamed);
    form.elements.title.value = renamed.name;
  }
}

async function copy({ id, name }) {
  const wanted = await askName("Copy the scenario", `${name} (copy)`);
  if (wanted) await call("POST", `/_scenarios/${id}/copies`, { name: wanted });
}

async function remove({ id, name, revision }) {
  if (!(await ask(`Delete “${name}”?`, { words: "Its link stops working.", action: "Delete" }))) return;
  const isGone = await call("DELETE", `/_scenarios/${id}`, { revision });
  if (isGone && desk.origin()?.id === id) desk.setOrigin(null);
}

async function save(name, replaces) {
  const answer = await attempt("POST", "/_scenarios", { ...desk.request(), name, replaces });
  if (answer.isConflict) {
    const other = await askName("Save yours as a copy?", `${name} (mine)`, answer.refusal);
    if (other) await save(other, null);
  } else if (await accepted(answer)) {
    desk.setOrigin(answer);
    form.elements.title.value = answer.name;
    say(`Saved “${answer.name}”.`);
  }
}

/** Under its own name a scenario is replaced. Under any other, the saved one is left as it is. */
const replaced = () => (desk.origin()?.name === form.elements.title.value.trim() ? desk.origin() : null);

function nameButton() {
  form.querySelector("button").textContent = desk.origin() && !replaced() ? "Save as new" : "Save";
}

form.oninput = nameButton;
form.onsubmit = async (event) => {
  event.preventDefault();
  await save(form.elements.title.value, replaced());
  await refresh();
};

function showName() {
  const own = desk.facts && desk.origin();
  const name = own ? `${own.name}${desk.differsFromOrigin() ? " (changed)" : ""}` : "";
  document.getElementById("scenarios").textContent = name;
}

files.events.addEventListener("opened", () => dialog.close());
desk.events.addEventListener("change", showName);
desk.events.addEventListener("saved", showName);
