// Requests outside Dash. The routes are in dashboard/routes and the workspaces.

import { tell } from "./dialogs.js";

export const NOT_ANSWERING = "Turnout is not answering. Start it again; your work is kept.";

let pending = 0;

/**
 * Resolves with the answer's JSON or Blob; or with `{refusal, isConflict}`. It never rejects.
 * A quiet request does not make the page look busy.
 */
export async function attempt(method, path, body, { isQuiet = false } = {}) {
  const isJson = body !== undefined && !(body instanceof Blob);
  const headers = isJson ? { "Content-Type": "application/json" } : {};
  document.body.classList.toggle("asking", (pending += !isQuiet) > 0);
  try {
    const reply = await fetch(path, { method, headers, body: isJson ? JSON.stringify(body) : body });
    if (!reply.ok) return { refusal: `Turnout could not do that (error ${reply.status}).` };
    return await (reply.headers.get("Content-Type").includes("json") ? reply.json() : reply.blob());
  } catch {
    return { refusal: NOT_ANSWERING };
  } finally {
    document.body.classList.toggle("asking", (pending -= !isQuiet) > 0);
  }
}

/** Shows a refusal to the user and resolves with null; passes any other answer on. */
export async function accepted(answer) {
  if (!answer.refusal) return answer;
  await tell("That was not done", answer.refusal);
  return null;
}

export const call = async (...request) => accepted(await attempt(...request));
