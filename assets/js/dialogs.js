// Questions and messages.

import { element } from "./dash.js";

/**
 * Resolves with null if the user cancels, and otherwise with each field's value by its name.
 * A field has a name, a label, and either `options` or the properties of an input.
 * `check` gives the reason why those values cannot be used, if there is one.
 */
export function ask(title, { words = "", fields = [], action = "OK", canCancel = true, check = () => "" } = {}) {
  const control = ({ label, options, ...properties }) => {
    const entries = options?.map(([value, text]) => element("option", { value }, text)) ?? [];
    const made = element(options ? "select" : "input", {}, ...entries);
    return element("label", {}, label, Object.assign(made, properties));
  };
  const buttons = [element("button", { value: "yes", className: "primary" }, action)];
  if (canCancel) buttons.push(element("button", { formNoValidate: true }, "Cancel"));
  const row = element("div", { className: "row" }, ...buttons);
  const form = element("form", { method: "dialog" }, ...fields.map(control), row);
  const parts = [element("h3", {}, title), element("p", {}, words), form];
  const dialog = element("dialog", { className: "menu question", ariaLabel: title }, ...parts);

  const complain = (words) => [...form.querySelectorAll("input")].at(-1)?.setCustomValidity(words);
  form.oninput = () => complain("");
  form.onsubmit = (event) => {
    const fault = event.submitter.value === "yes" && check(Object.fromEntries(new FormData(form)));
    if (!fault) return;
    event.preventDefault();
    complain(fault);
    form.reportValidity();
  };
  document.body.append(dialog);
  dialog.showModal();
  dialog.querySelector("input:focus")?.select();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      resolve(dialog.returnValue === "yes" ? Object.fromEntries(new FormData(form)) : null);
      dialog.remove();
    };
  });
}

export const tell = (title, words) => ask(title, { words, canCancel: false });

export async function askName(title, value, words = "", action = "Save") {
  const fields = [{ name: "title", label: "Name", value, required: true, maxLength: 120 }];
  return (await ask(title, { words, fields, action }))?.title;
}

/** Resolves with the file that the user chooses, or with null. */
export function chooseFile() {
  return new Promise((resolve) => {
    const input = element("input", { type: "file", onchange: () => resolve(input.files[0]), oncancel: () => resolve(null) });
    input.click();
  });
}
