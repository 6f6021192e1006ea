// A longer search that goes on while the quick answer is on screen and can be used.
// The server's side is dashboard/components/searching.py.

import { same, send } from "./dash.js";
import * as desk from "./desk.js";

/** `search` starts one, unless it is under way. `finished` is called if it still matters then. */
export function patience(workspace, finished) {
  let wanted = null;
  let token = null;
  return {
    search(settings = {}) {
      const request = { ...desk.request(), ...settings };
      if (same(request, wanted)) return;
      [wanted, token] = [request, desk.uniqueId()];
      send(`${workspace}-search`, { ...request, token });
    },
    searched(answered) {
      if (answered === token && desk.isLatest(wanted)) finished(wanted);
    },
  };
}
