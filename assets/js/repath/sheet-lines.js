// Finding and counting the lines of the order sheet.

/**
 * See dashboard/workspaces/repath/sheet.py.
 * @typedef {{key: string, train: string, other?: string | null, time: string, station: string, words: string, why: string, status: string, isIssued: boolean, remark: string}} Line
 */

const folded = (/** @type {string} */ text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();

/**
 * A train's or a station's whole name finds only the orders that concern it. Other text is sought in all of each line.
 * @param {string} text
 * @param {Line[]} lines
 * @returns {(line: Line) => boolean}
 */
export function matches(text, lines) {
  const wanted = folded(text);
  const isOwn = (/** @type {Line} */ { train, other, station }) => [train, other ?? train, station].map(folded).includes(wanted);
  return lines.some(isOwn) ? isOwn : ({ station, words }) => folded(`${station}: ${words}`).includes(wanted);
}

/**
 * @param {Line[]} lines
 * @returns {string} Such as "3 new, 1 withdrawn".
 */
export function toIssue(lines) {
  const counts = ["new", "changed", "withdrawn"].map((status) => [lines.filter((line) => line.status === status && !line.isIssued).length, status]);
  return counts.filter(([count]) => count).map((words) => words.join(" ")).join(", ");
}
