// The links that carry an incident from tab to tab.

import * as desk from "./desk.js";

export const link = (name, isOn) => desk.changeSection("links", { [name]: isOn ? null : false });

export function toRelief() {
  desk.visit("demand");
  desk.changeSection("demand", { source: "relief", max_unserved: null, surge: null });
}

export function findSlot(train) {
  desk.visit("extra");
  desk.changeSection("insertion", { train });
}
