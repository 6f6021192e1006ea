// The links that replacement buses run, as arcs beside the railway.

/** @typedef {{ ends: [string, string], words: string }} BusLink Between two stations' places. */

/**
 * Cytoscape's descriptions of the arcs. They bow to either side in turn, so that two along one line stay apart.
 * @param {BusLink[]} links
 * @param {(place: string) => { x: number, y: number }} positionOf
 * @returns {{ data: object, classes: string }[]}
 */
export function busArcs(links, positionOf) {
  return links.map(({ ends, words }, index) => {
    const [a, b] = ends.map(positionOf);
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const [source, target] = (Math.abs(dx) > Math.abs(dy) ? dx : dy) > 0 ? ends : ends.toReversed();
    const data = { id: `bus:${index}`, source, target, words, side: index % 2 ? -1 : 1, span: Math.hypot(dx, dy), use: 0 };
    return { data, classes: "bus" };
  });
}
