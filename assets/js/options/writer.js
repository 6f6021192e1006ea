// Asks for what only the writer of a briefing can say.

import * as desk from "../desk.js";
import { choose } from "../frame/choices.js";
import { ask } from "../frame/question.js";

let last = { account: "", nextUpdate: "", author: "" };

/**
 * Offers the last answers again, and makes the new ones a choice that the server gets.
 * @param {string} action The words on the button.
 * @returns {Promise<boolean>} Whether to go on.
 */
export async function askWriter(action) {
  const fields = [
    { name: "account", label: "What happened, in your own words", value: last.account, maxLength: 600 },
    { name: "nextUpdate", label: "Next update", value: last.nextUpdate, placeholder: "HH:MM", pattern: "\\d{1,2}:[0-5]\\d", title: "A time such as 08:15" },
    { name: "author", label: "Written by", value: last.author, maxLength: 120, placeholder: "Name and role" },
  ];
  const words = "These go on its first page. Any of them may be left blank.";
  const answers = await ask("Sign the briefing", { words, fields, action });
  if (!answers) return false;
  last = { account: answers.account, nextUpdate: answers.nextUpdate, author: answers.author };
  choose("writer", last);
  return true;
}

desk.events.addEventListener("case", () => (last = { ...last, account: "", nextUpdate: "" }));
