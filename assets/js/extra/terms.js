// The five terms of punctuality: typed, or fitted to a file of delays.

import * as desk from "../desk.js";
import { chooseFile, tell } from "../dialogs.js";
import { choose } from "../frame/choices.js";
import { ask } from "../frame/question.js";
import { call } from "../server.js";
import { meanDelay } from "./reading.js";

/** @param {Record<string, number[]>} present */
export async function edit(present) {
  const fields = Object.entries(present).map(([name, values]) => ({ name, label: name, value: values.join(" / ") }));
  const answer = await ask("Mean delays", { words: "In minutes: lowest / most likely / highest.", fields, action: "Set" });
  if (!answer) return;
  const terms = Object.fromEntries(Object.keys(present).map((term) => [term, meanDelay(answer[term])]));
  const faulty = Object.keys(terms).find((term) => !terms[term]);
  if (faulty) tell(`“${answer[faulty]}” cannot be used`, `For “${faulty}”, give three rising numbers from 0 to 600, such as 2 / 4 / 7.`);
  else desk.changeSection("insertion", { terms });
}

/** Asks for a file of delays, and takes the terms that fit it. */
export async function fit() {
  const file = await chooseFile();
  const fitted = file && (await call("PUT", `/_delays?name=${encodeURIComponent(file.name)}`, file));
  if (!fitted) return;
  desk.changeSection("insertion", { terms: fitted.terms, relative: null });
  choose("fit", fitted);
}
