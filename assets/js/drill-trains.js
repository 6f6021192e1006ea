// A drill in which the trainee says what each train does: from a list, or on the map.

import { element, same } from "./dash.js";
import * as desk from "./desk.js";
import * as map from "./drill-map.js";
import { button, part } from "./drill-parts.js";
import * as rounds from "./drills/rounds.js";
import { split } from "./edits.js";
import { attempt } from "./server.js";

const MOST_PIPS = 12;

let board = null;
let clicked = { places: [] };

const pins = () => desk.drill().decisions.pins ?? [];
const trainCalled = (id) => board.trains.find((train) => train.id === id);
const decided = (all, { id, count }) => all.filter((pin) => pin.train === id).reduce((sum, pin) => sum + (pin.count ?? count), 0);

export function draw(latest) {
  board = latest;
  if (!board.rounds) map.show(board, board.debrief ? null : routeOver);
  const total = (field) => board.trains.reduce((sum, train) => sum + train[field], 0);
  const advice = board.debrief
    ? `The map shows ${desk.drill().showsBest ? "the best" : "your"} plan. Pick a train to see its way.`
    : board.picked.canDivert
      ? `Click a line or a station to send ${board.picked.train} that way, or choose from its list.`
      : `${board.picked.train} has no way round. Choose from its list.`;
  return {
    top: board.rounds ? [] : [element("p", { id: "drill-advice", role: "status" }, advice), ...map.buttons()],
    bottom: board.rounds ? [rounds.buses(board.rounds, !board.debrief)] : [map.legend(), gauges()],
    status: `${total("count") - total("undecided")} of ${total("count")} trains decided`,
    list: element("ul", { id: "drill-trains" }, ...board.trains.map(entry)),
  };
}

function entry(train) {
  const isPicked = train.id === board.picked.train;
  const times = (count) => (train.count > 1 ? `${count} × ` : "");
  const fates = train.fates.map(({ count, outcome, words, cost, fault, remark }) => {
    const told = element("span", {}, times(count) + words, fault || (isPicked && remark) ? element("small", {}, fault || remark) : "");
    return element("span", { className: `fate ${fault ? "unfit" : outcome}` }, told, element("span", {}, fault ? "" : cost));
  });
  const waits = train.undecided && (!isPicked || board.debrief || train.count > 1);
  const name = element("span", {}, element("b", {}, train.id), element("small", {}, train.what));
  const parts = [name, ...fates, waits ? element("span", { className: "fate waiting" }, `${times(train.undecided)}no decision`) : ""];
  const opener = button(parts, () => desk.changeDrill({ train: train.id }), { className: "train", ariaExpanded: `${isPicked}` });
  return element("li", { className: isPicked ? "picked" : "" }, opener, isPicked && !board.debrief ? choices(train) : "");
}

function choices(train) {
  const { situation, alike } = board.picked;
  const choice = ({ pin, name, remark, room, places, isTaken }) => {
    const left = room === null ? "" : element("span", { className: room ? "room" : "room none" }, room ? `room for ${room}` : "no room");
    const [light, unlight] = [() => map.preview(places), () => map.preview(null)];
    const whose = element("span", { className: "unseen" }, `${train.id}: `);
    return button([element("span", {}, whose, name), left, element("small", {}, remark)], () => choose(pin), {
      ariaPressed: `${isTaken}`,
      onfocus: ({ target }) => target.matches(":focus-visible") && light(),
      ...{ onmouseenter: light, onmouseleave: unlight, onblur: unlight },
    });
  };
  const most = train.undecided || train.count;
  const share = element("input", { id: "drill-share", type: "number", min: 1, max: most, value: most });
  const together = element("input", { id: "drill-alike", type: "checkbox" });
  return element(
    "div",
    { className: "choices" },
    element("small", {}, situation),
    train.count > 1 && board.picked.canSplit ? element("label", {}, "Decide for ", share, ` of ${most}`) : "",
    alike.length > 1 ? element("label", {}, together, `And for the ${alike.length} undecided trains like it`) : "",
    ...board.picked.choices.map(choice),
  );
}

/** The plan with one more decision. It adds to a row that is partly decided, and else replaces. */
function withPin(all, pin, wanted = Infinity) {
  const train = trainCalled(pin.train);
  const kept = decided(all, train) < train.count ? all : all.filter((other) => other.train !== train.id);
  const count = Math.min(Math.max(1, Math.floor(wanted)), train.count - decided(kept, train));
  const twin = kept.find((other) => same({ ...other, count }, { ...pin, count }));
  return [...kept.filter((other) => other !== twin), { ...pin, count: count + (twin?.count ?? 0) }];
}

const share = () => part("share")?.valueAsNumber || Infinity;

/** A first decision for a train moves on to the next that has none. */
function choose(pin) {
  const alike = part("alike")?.checked ? board.picked.alike : [];
  const next = alike.reduce((all, train) => withPin(all, { ...pin, train }), withPin(pins(), pin, share()));
  const at = board.trains.indexOf(trainCalled(pin.train));
  const isFirst = decided(pins(), board.trains[at]) < board.trains[at].count;
  const waiting = [...board.trains.slice(at), ...board.trains].find((train) => decided(next, train) < train.count && (!board.rounds || train.undecided));
  desk.changeDrill({ train: (isFirst && waiting?.id) || pin.train }, { ...desk.drill().decisions, pins: next });
}

/** Further clicks refine the same route, and a second click on a place takes it out again. */
async function routeOver(place) {
  const { train } = board.picked;
  const isRefining = clicked.train === train && same(clicked.after, pins());
  const { places: earlier, before, count } = isRefining ? clicked : { places: [], before: pins(), count: share() };
  const places = earlier.includes(place) ? earlier.filter((other) => other !== place) : [...earlier, place];
  const route = await attempt("POST", "/_attempts/route", { ...desk.drill(), train, places: places.map(split) });
  if (route.refusal) return part("advice")?.replaceChildren(element("span", { className: "refused" }, route.refusal));
  clicked = { train, places, before, count, after: withPin(before, route, count) };
  desk.changeDrill({ train }, { pins: clicked.after });
}

function gauges() {
  const gauge = ({ name, room, used, place, words }) => {
    const pip = (_, index) => element("i", { className: index >= room ? "over" : index < used ? "used" : "" });
    const pips = Math.max(room, used) <= MOST_PIPS ? Array.from({ length: Math.max(room, used) }, pip) : [];
    const parts = [element("span", { title: name }, name), element("span", { className: "pips" }, ...pips), element("b", {}, words)];
    const lights = { onmouseenter: () => map.preview([place]), onmouseleave: () => map.preview(null) };
    return element("li", { className: used > room ? "over" : "", ...lights }, ...parts);
  };
  const none = element("small", {}, "No line on this train’s list is short of room.");
  const list = board.gauges.length ? element("ul", {}, ...board.gauges.map(gauge)) : none;
  return element("section", { className: "drill-gauges" }, element("h2", {}, "Room for your trains"), list);
}
