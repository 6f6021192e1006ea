// The Repath tab's answer: shown at once, and sought again for longer while it is not proven.

import * as busy from "./busy.js";
import { afterPaint, mount, send } from "./dash.js";
import * as desk from "./desk.js";
import { patience } from "./searching.js";

const LAST_EFFORT = 99;
let stoppedAt = null;
let hasViews = false;

const { search, searched } = patience("repath", (request) =>
  send("repath-request", { ...request, effort: stoppedAt === request.revision ? LAST_EFFORT : request.effort }),
);
export { searched };

export function show(answer, views) {
  if (!desk.isLatest(answer)) return;
  if (!hasViews) afterPaint(() => mount("view-frame", views));
  hasViews = true;
  busy.answered(answer);
  if (answer.isFinal === false) search({ effort: (answer.effort ?? 0) + 1 });
}

busy.events.addEventListener("stop", () => (stoppedAt = desk.request().revision));
