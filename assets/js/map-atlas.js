// The network as plain records, which are far quicker to go through than Cytoscape's elements.

import { courseOf, distanceTo } from "./track/course.js";

export class Atlas {
  #bent = new Map();

  /** Takes Cytoscape's descriptions of elements, with the stations first. */
  constructor(elements) {
    this.places = new Map(elements.map((element) => [element.data.id, { ...element.data, ...element.position, element }]));
    const all = [...this.places.values()];
    this.stations = all.filter((place) => !place.source);
    this.segments = all.filter((place) => place.source);
    for (const station of this.stations) station.neighbours = [];
    for (const segment of this.segments) {
      const [a, b] = (segment.ends = [segment.source, segment.target].map((id) => this.places.get(id)));
      segment.course = courseOf(a, b, segment.bends);
      if (segment.bends) this.#bent.set(`${a.id}|${b.id}`, segment.course).set(`${b.id}|${a.id}`, segment.course.toReversed());
      a.neighbours.push(b);
      b.neighbours.push(a);
    }
  }

  /** The stations among some places, and those at the ends of their segments. */
  stationsOf(ids) {
    return [...new Set([...ids].map((id) => this.places.get(id)).flatMap((place) => place?.ends ?? place ?? []))];
  }

  /** The points of the line from one station to its neighbour. */
  courseBetween(from, to) {
    return this.#bent.get(`${from}|${to}`) ?? [this.places.get(from), this.places.get(to)];
  }

  /** The segment nearest to a point, if one is within reach. Of two as near, the busier. */
  segmentNear(point, reach) {
    let [found, least] = [null, reach];
    for (const segment of this.segments) {
      const distance = distanceTo(segment.course, point) - (segment.use * reach) / 50;
      if (distance < least) [found, least] = [segment, distance];
    }
    return found;
  }
}
