// Times of day, as minutes after midnight.

export const DAY_MIN = 24 * 60;

/** The properties of a box in which a time is typed. */
export const TIME_FIELD = { pattern: "\\s*\\d{1,3}[:.]?[0-5]\\d\\s*", title: "A time such as 09:30; 25:10 is after midnight" };

/**
 * @param {number} minutes
 * @returns {string} As a field has it: "24:20".
 */
export const clock = (minutes) =>
  [Math.floor(Math.round(minutes) / 60), Math.round(minutes) % 60].map((n) => `${n}`.padStart(2, "0")).join(":");

/**
 * @param {number} minutes
 * @returns {string} As the results show it: "00:20 +1".
 */
export function dayClock(minutes) {
  const days = Math.floor(Math.round(minutes) / DAY_MIN);
  return clock(minutes - days * DAY_MIN) + (days ? ` +${days}` : "");
}

/**
 * @param {string} text Such as "9:30", "0930" or "25:10".
 * @returns {number} NaN if it is no time.
 */
export function minutesOf(text) {
  const [, hours, minutes] = text.trim().match(/^(\d{1,3}?)[:.]?([0-5]\d)$/) ?? [];
  return 60 * Number(hours) + Number(minutes);
}

/**
 * An end that is written as over half a day before the start is on the next day.
 * @param {string} from
 * @param {string} until
 * @returns {{start: number | undefined, until: number | undefined}} A blank is undefined.
 */
export function spanOf(from, until) {
  const [start, end] = [minutesOf(from), minutesOf(until)];
  const given = (/** @type {number} */ time) => (Number.isNaN(time) ? undefined : time);
  return { start: given(start), until: given(start - end > DAY_MIN / 2 ? end + DAY_MIN : end) };
}
