// The network as plain records, which are far quicker to go through than Cytoscape's elements.

export class Atlas {
  /** Takes Cytoscape's descriptions of elements, with the stations first. */
  constructor(elements) {
    this.places = new Map(elements.map((element) => [element.data.id, { ...element.data, ...element.position, element }]));
    const all = [...this.places.values()];
    this.stations = all.filter((place) => !place.source);
    this.segments = all.filter((place) => place.source);
    for (const station of this.stations) station.neighbours = [];
    for (const segment of this.segments) {
      const [a, b] = (segment.ends = [segment.source, segment.target].map((id) => this.places.get(id)));
      a.neighbours.push(b);
      b.neighbours.push(a);
    }
  }

  /** The stations among some places, and those at the ends of their segments. */
  stationsOf(ids) {
    return [...new Set([...ids].map((id) => this.places.get(id)).flatMap((place) => place?.ends ?? place ?? []))];
  }

  /** The segment nearest to a point, if one is within reach. Of two as near, the busier. */
  segmentNear({ x, y }, reach) {
    let [found, least] = [null, reach];
    for (const segment of this.segments) {
      const [a, b] = segment.ends;
      const [dx, dy] = [b.x - a.x, b.y - a.y];
      const along = Math.max(0, Math.min(1, ((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy || 1)));
      const distance = Math.hypot(a.x + along * dx - x, a.y + along * dy - y) - (segment.use * reach) / 50;
      if (distance < least) [found, least] = [segment, distance];
    }
    return found;
  }
}
