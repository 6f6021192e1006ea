// The zoom and pan that show some stations.

const PADDING_PX = 30;
const [FAR_FLUNG_FROM, FAR_FLUNG_SHARE] = [200, 0.04];
const ROOMY_SEGMENT_PX = 40;

/** All of the stations, or less zoom if `most` says so. */
export function frame(cy, stations, most = Infinity) {
  const [left, right, top, bottom] = ["x", "y"].flatMap((axis) => [
    stations.reduce((least, station) => Math.min(least, station[axis]), Infinity),
    stations.reduce((greatest, station) => Math.max(greatest, station[axis]), -Infinity),
  ]);
  const across = Math.max(cy.width() - 4 * PADDING_PX, 50) / Math.max(right - left, 1);
  const down = Math.max(cy.height() - 1.5 * PADDING_PX, 50) / Math.max(bottom - top, 1);
  const zoom = Math.min(across, down, most);
  const pan = {
    x: (cy.width() - zoom * (left + right)) / 2,
    y: (cy.height() - zoom * (top + bottom)) / 2,
  };
  return { zoom, pan };
}

/** The first view: everything, unless a few far-flung stations would shrink the rest to a speck. */
export function core(cy, stations) {
  const whole = frame(cy, stations);
  if (stations.length < FAR_FLUNG_FROM) return whole;
  const spare = Math.floor(stations.length * FAR_FLUNG_SHARE);
  const inner = (axis) => stations.toSorted((a, b) => a[axis] - b[axis]).slice(spare, -spare);
  const middle = new Set(inner("y"));
  const near = frame(cy, inner("x").filter((station) => middle.has(station)));
  return near.zoom > 1.6 * whole.zoom ? near : whole;
}

/** The first view, or if its stations are too close there to be marked, the surroundings of some. */
export function around(cy, { stations, segments }, wanted) {
  const usual = core(cy, stations);
  const spans = segments.map(({ span }) => span).sort((a, b) => a - b);
  const near = wanted.length && frame(cy, wanted, ROOMY_SEGMENT_PX / (spans[spans.length >> 1] || 1));
  return near && near.zoom > 2 * usual.zoom ? near : usual;
}
