// Questions and messages.

import { element } from "./dash.js";

/**
 * Resolves with null if the user cancels, and otherwise with each field's value by its name.
 * A field has a name, a label, and either `options` or the properties of an input.
 */
export function ask(title, { words = "", fields = [], action = "OK", canCancel = true } = {}) {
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

export async function askName(title, value, words = "") {
  const fields = [{ name: "title", label: "Name", value, required: true, maxLength: 120 }];
  return (await ask(title, { words, fields, action: "Save" }))?.title;
}
