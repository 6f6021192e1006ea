// The bar with the time slider. It only reports what the user does, and shows what it is told.

import { element } from "../dash.js";
import { dayClock } from "../frame/clock.js";

/**
 * @typedef {import("./movement-phases.js").Phase} Phase
 * @typedef {{seek: (time: number) => void, toggle: () => void, rest: () => void}} Actions
 */

const SPEEDS = [0.25, 1, 2, 5, 15];
const USUAL_SPEED = 2;
/** How many minutes each key moves the slider. */
const KEYS = new Map([["ArrowLeft", -1], ["ArrowDown", -1], ["ArrowRight", 1], ["ArrowUp", 1], ["PageDown", -10], ["PageUp", 10]]);
const MOST_BANDS = 40;

const words = (/** @type {number} */ time) => dayClock(Math.floor(time / 60));

export class Bar {
  #play = element("button", { type: "button", className: "button icon play" });
  #time = element("b", { id: "movement-time" });
  #slider = element("input", { type: "range", id: "movement-slider", step: 1, ariaLabel: "Time shown" });
  #scale = element("div", { className: "scale", ariaHidden: "true" });
  #now = element("button", { type: "button", className: "button small" }, "Now");
  #note = element("small", {});
  #speed = element(
    "select",
    { ariaLabel: "Speed", title: "The minutes that pass in a second" },
    ...SPEEDS.map((speed) => new Option(speed < 1 ? `${speed * 60} s/s` : `${speed} min/s`, `${speed}`, false, speed === USUAL_SPEED)),
  );

  /**
   * @param {HTMLElement} place
   * @param {Actions} actions
   */
  constructor(place, { seek, toggle, rest }) {
    this.place = place;
    this.#play.onclick = toggle;
    this.#now.onclick = rest;
    this.#slider.oninput = () => seek(this.#slider.valueAsNumber);
    this.#slider.onkeydown = (/** @type {KeyboardEvent} */ event) => {
      const minutes = KEYS.get(event.key);
      if (minutes) seek(60 * (Math.floor(this.#slider.valueAsNumber / 60) + minutes));
      else if (event.key === " ") toggle();
      else return;
      event.preventDefault();
    };
    const track = element("div", { className: "track" }, this.#scale, this.#slider);
    place.replaceChildren(this.#play, this.#time, track, this.#note, this.#now, this.#speed);
  }

  /** @returns {number} The seconds that pass in one. */
  get speed() {
    return 60 * Number(this.#speed.value);
  }

  /**
   * Marks the hours, the phases and "now" along the slider.
   * @param {[number, number]} span
   * @param {{now: number | null, phases: Phase[], trains: unknown[], leftOut: number}} plan
   */
  describe([since, until], { now, phases, trains, leftOut }) {
    Object.assign(this.#slider, { min: since, max: until });
    const percent = (/** @type {number} */ time) => (100 * (Math.min(Math.max(time, since), until) - since)) / (until - since);
    const mark = (/** @type {string} */ className, /** @type {number} */ start, end = start, text = "") =>
      element("i", { className, style: `left: ${percent(start)}%; width: ${percent(end) - percent(start)}%` }, text);
    const step = 60 * ([15, 30, 60].find((minutes) => (until - since) / 60 / minutes <= 9) ?? 120);
    const ticks = [];
    for (let time = step * Math.ceil(since / step); time <= until; time += step) ticks.push(mark("tick", time, time, words(time).slice(0, 5)));
    const bands = phases.slice(0, MOST_BANDS).map((phase) => mark(`band is-${phase.mark}`, phase.since, phase.until));
    this.#scale.replaceChildren(...bands.reverse(), ...ticks, ...(now === null ? [] : [mark("now", now)]));
    this.#now.textContent = now === null ? "Start" : "Now";
    this.#now.title = `Back to ${words(now ?? since)}`;
    this.#note.hidden = !leftOut;
    this.#note.textContent = `Nearest ${trains.length.toLocaleString("en")} trains`;
    this.#note.title = `${leftOut.toLocaleString("en")} trains farther from the incident are not shown.`;
  }

  /**
   * @param {number} time
   * @param {boolean} isPlaying
   * @param {boolean} isResting
   */
  show(time, isPlaying, isResting) {
    this.#slider.value = Math.floor(time);
    const [text, label] = [words(time), isPlaying ? "Pause" : "Play"];
    if (this.#time.textContent !== text) this.#time.textContent = this.#slider.ariaValueText = text;
    if (this.#play.title !== label) this.#play.title = this.#play.ariaLabel = label;
    this.place.classList.toggle("playing", isPlaying);
    this.place.classList.toggle("moved", !isResting);
  }
}
