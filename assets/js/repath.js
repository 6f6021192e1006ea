// The Repath tab's answer: shown at once, and sought again for longer while it is not proven.

import * as busy from "./busy.js";
import { afterPaint, mount, setProps } from "./dash.js";
import * as desk from "./desk.js";
import * as map from "./map.js";
import { attempt } from "./server.js";

let views = null;

/** Takes the views under the map, which are mounted after the first answer. */
export const keepViews = (components) => (views = components);

async function ask(request) {
  const answer = await attempt("POST", "/_repath", request);
  if (!desk.isLatest(request)) return;
  if (answer.refusal) return setProps("alert", { children: answer.refusal, hidden: false });
  map.mark(answer.marks);
  setProps("summary", { children: answer.summary });
  const table = await window.dash_ag_grid.getApiAsync("trains");
  if (!desk.isLatest(request)) return;
  table.setGridOption("rowData", answer.rows);
  afterPaint(() => {
    if (views) mount("view-frame", views);
    views = null;
  });
  busy.answered(answer.shown);
  if (answer.shown.isFinal === false) ask({ ...request, effort: answer.shown.nextEffort });
}

desk.answerWith("repath", ask);
