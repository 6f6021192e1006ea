// One network drawn in one Cytoscape. It is marked in place, which is far quicker than new elements.

import { whenFound } from "./dash.js";
import { Atlas } from "./map-atlas.js";
import { backdrop, isPainted } from "./map-backdrop.js";
import { frame } from "./map-frame.js";
import { SIDES, chooseLabels } from "./map-labels.js";
import { stylesheet } from "./map-style.js";
import { busArcs } from "./repath/bus-links.js";
import { hideTooltip, showTooltip } from "./tooltip.js";

const REACH_PX = 8;
const SETTLE_MS = 120;
const FEW_TRAINS = 8;
const STATION_PX = 4;

export const RESTRICTIONS = ["single", "slow", "narrow"];

/** Resolves with the Cytoscape in a panel, once Dash has made it; or with null, once `isOver()`. */
export async function cytoscapeIn(panel, isOver) {
  const made = () => document.getElementById(panel)?.querySelector(".canvas > *")?._cyreg?.cy;
  await whenFound(() => isOver() || made());
  return isOver() ? null : made();
}

let carriedView = null;

/** Lets the next network open on this one's view, as when a new version of a case replaces it. */
export const carryView = (cy) => (carriedView = { zoom: cy.zoom(), pan: { ...cy.pan() } });

export class Network {
  /** The places that have each mark. */
  marked = new Map();

  #cover = null;
  #painted = null;
  #styledZoom = null;
  #framing = null;
  #isCarried = false;
  #size = null;
  #resizes = new ResizeObserver(() => this.#reframe());
  #notesOn;
  #orders = new Map();

  /**
   * `onTap` and `onMenu` get the place under the pointer, if there is one, and the position.
   * `notesOn` gives further lines for a place's tooltip.
   */
  constructor(cy, { elements, isVast }, { onTap, onMenu, notesOn = () => [] }) {
    [this.cy, this.atlas, this.#notesOn] = [cy, new Atlas(elements), notesOn];
    this.#listen(onTap, onMenu);
    if (isVast) this.#painted = backdrop(cy, this.atlas, this.marked);
    else cy.add(structuredClone(elements));
  }

  /** Leaves the Cytoscape empty: the same one comes back if its case is opened again. */
  close() {
    this.#resizes.disconnect();
    this.#painted?.canvas.remove();
    if (!this.cy.destroyed()) this.cy.elements().remove();
    this.cy = null;
  }

  /** A place in Cytoscape. That of a vast network is added when it is asked for. */
  find(place) {
    const found = this.cy.getElementById(place);
    if (found.length) return found;
    const known = this.atlas.places.get(place);
    if (!known) return null;
    known.ends?.forEach(({ id }) => this.find(id));
    const marks = [...this.marked].filter(([, places]) => places.has(place)).map(([mark]) => mark);
    return this.cy.add(structuredClone(known.element)).addClass(marks);
  }

  /** Makes some changes, and then names the stations that now matter most. */
  change(work = () => {}) {
    this.cy.batch(() => {
      work();
      this.#placeLabels();
      if (this.#painted) this.#holdWhatIsNotPainted();
    });
  }

  /** Gives a mark to exactly these places, touching only those that change. */
  assign(mark, places) {
    const [now, wanted] = [this.marked.get(mark) ?? new Set(), new Set(places)];
    const own = (place) => (isPainted(mark, place) ? this.cy.getElementById(place) : this.find(place));
    for (const place of now) if (!wanted.has(place)) own(place)?.removeClass(mark);
    for (const place of wanted) if (!now.has(place)) own(place)?.addClass(mark);
    this.marked.set(mark, wanted);
    this.#painted?.repaint();
  }

  /** Marks the segments that have a figure, and draws them by it. */
  assignBy(mark, figure, values) {
    for (const [place, value] of Object.entries(values)) {
      const known = this.atlas.places.get(place);
      if (!known || known[figure] === value) continue;
      known[figure] = known.element.data[figure] = value;
      this.cy.getElementById(place).data(figure, value);
    }
    this.assign(mark, Object.keys(values));
  }

  /** Takes the diverted trains on each segment. */
  showDetours(trains) {
    const most = Math.max(FEW_TRAINS, ...Object.values(trains));
    const share = (count) => Math.round(Math.sqrt(count / most) * 10) / 10;
    this.assignBy("detour", "share", Object.fromEntries(Object.entries(trains).map(([place, count]) => [place, share(count)])));
  }

  /** Takes each closure's place, and the capacity that it leaves. */
  showClosures(closures) {
    for (const { place, capacity } of closures) this.find(place)?.data("left", capacity);
    this.assign("closed", closures.filter(({ capacity }) => !capacity).map(({ place }) => place));
    this.assign("limited", closures.filter(({ capacity }) => capacity).map(({ place }) => place));
  }

  /** Takes each restricted place, with its mark and what to write on it. */
  showRestrictions(restrictions) {
    for (const { place, sign } of restrictions) this.find(place)?.data("sign", sign);
    for (const mark of RESTRICTIONS) this.assign(mark, restrictions.filter((own) => own.mark === mark).map(({ place }) => place));
  }

  /** Takes the stations where trains are turned or held, each with its mark and its counts in words. */
  showOrders(stations) {
    this.#orders = new Map(stations.map(({ place, words }) => [place, words]));
    for (const { place, words } of stations) this.find(place)?.data("orders", words);
    for (const mark of ["turning", "holding"]) {
      this.assign(mark, stations.filter((station) => station.mark === mark).map(({ place }) => place));
    }
  }

  /** Takes the links that buses run, each with its two stations and what to write on it. */
  showBuses(links) {
    this.cy.edges(".bus").remove();
    this.cy.add(busArcs(links, (place) => this.find(place).position()));
    this.assign("bus-stop", links.flatMap(({ ends }) => ends));
  }

  /** Takes the words to write on each segment. */
  showBadges(badges, mark = "badged") {
    for (const [place, words] of Object.entries(badges)) this.find(place)?.data("badge", words);
    this.assign(mark, Object.keys(badges));
  }

  /**
   * Takes what is painted over the map, or null. Names keep its `lanePx()` clear of their stations, and
   * its `at` gives what is at a point on screen, if anything: a `title`, `lines`, `tap` and `menu`.
   */
  coverWith(cover) {
    this.#cover = cover;
    this.restyle();
    this.change();
  }

  get #lanePx() {
    return this.#cover?.lanePx() ?? 0;
  }

  /** Shows what `view` gives, and again whenever the panel is resized, until the user moves the map. */
  keepFramed(view) {
    const carried = carriedView;
    [this.#framing, carriedView] = [carried ? () => structuredClone(carried) : view, null];
    this.#isCarried = Boolean(carried);
    this.#reframe();
  }

  /** Whether the user has moved the map, or the one that it took its view from. */
  get isMoved() {
    return !this.#framing || this.#isCarried;
  }

  moveTo(viewport) {
    this.#framing = null;
    this.cy.viewport(viewport);
  }

  zoom(factor) {
    const { cy } = this;
    this.#framing = null;
    cy.zoom({ level: cy.zoom() * factor, renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 } });
  }

  restyle() {
    this.#styledZoom = this.cy.zoom();
    this.cy.style(stylesheet(this.#styledZoom, this.atlas.stations.length, this.#lanePx));
    this.#painted?.repaint();
  }

  /** Resolves with a PNG, or with nothing while the map is hidden. */
  picture() {
    if (!this.cy.container().offsetWidth) return null;
    const bg = getComputedStyle(document.documentElement).getPropertyValue("--panel");
    if (!this.#painted) return this.cy.png({ output: "blob", scale: 3, bg });
    const { canvas } = this.#painted;
    const pen = Object.assign(new OffscreenCanvas(canvas.width, canvas.height).getContext("2d"), { fillStyle: bg });
    pen.fillRect(0, 0, canvas.width, canvas.height);
    for (const layer of [canvas, ...this.cy.container().querySelectorAll("canvas")]) {
      pen.drawImage(layer, 0, 0, canvas.width, canvas.height);
    }
    return pen.canvas.convertToBlob();
  }

  #listen(onTap, onMenu) {
    const { cy } = this;
    // Cytoscape gives a station the clicks around it too, which would leave none for a short segment.
    const isBeside = (node, { x, y }) => Math.hypot(node.position().x - x, node.position().y - y) * cy.zoom() > Math.max(STATION_PX, node.renderedWidth() / 2);
    const placeAt = ({ target, position }) => {
      const reachPx = target === cy ? REACH_PX : target.isNode() && isBeside(target, position) ? STATION_PX : 0;
      return (reachPx && this.atlas.segmentNear(position, reachPx / cy.zoom())?.id) || (target === cy ? null : target.id());
    };
    const isSecondOfDoubleClick = (event) => event.originalEvent?.detail > 1;
    // The middle of a station stays its own, however many trains are drawn there.
    const coverAt = ({ target, position: { x, y }, renderedPosition }) => {
      const isStation = target.isNode?.() && Math.hypot(target.position().x - x, target.position().y - y) * cy.zoom() < STATION_PX;
      return isStation ? null : this.#cover?.at(renderedPosition);
    };
    let settling;
    // These replace the component's own handlers, which would make Dash redraw on every hover.
    cy.removeListener("tap tapstart cxttap mousemove mouseover mouseout viewport resize add remove");
    cy.on("tap", (event) => isSecondOfDoubleClick(event) || (coverAt(event)?.tap ?? onTap)(placeAt(event), event.position));
    cy.on("cxttap", (event) => (coverAt(event)?.menu ?? onMenu)?.(placeAt(event), event.position));
    cy.on("mousemove", (event) => event.originalEvent.buttons || this.#describe(placeAt(event), event.originalEvent, coverAt(event)));
    cy.on("mouseout tapstart viewport", () => this.#describe(null));
    cy.container().onmouseleave = () => this.#describe(null);
    cy.on("dragpan scrollzoom pinchzoom", () => (this.#framing = null));
    cy.on("viewport", () => {
      clearTimeout(settling);
      settling = setTimeout(() => this.#settle(), SETTLE_MS);
    });
    this.#resizes.observe(cy.container());
  }

  #describe(place, pointer, cover) {
    // Any change to the container itself would make Cytoscape measure it and draw everything again.
    this.cy?.container()?.parentElement.style.setProperty("cursor", place || cover ? "pointer" : null);
    if (cover) return showTooltip(cover.title, cover.lines, pointer);
    if (!place) return hideTooltip();
    const { label, facts, layout, estimated, doubt } = this.atlas.places.get(place) ?? this.find(place).data();
    const caveat = layout && estimated && "(estimated, unless corrected)";
    showTooltip(label, [facts, layout, caveat, doubt, ...this.#notesOn(place)].filter(Boolean), pointer);
  }

  #reframe() {
    const { cy } = this;
    if (!cy?.container()?.offsetHeight) return;
    cy.resize();
    const [before, size] = [this.#size, { x: cy.width(), y: cy.height() }];
    this.#size = size;
    // What the user has moved to the middle stays there when a taller view takes the map's room.
    if (!this.#framing && before) cy.panBy({ x: (size.x - before.x) / 2, y: (size.y - before.y) / 2 });
    if (!this.#framing) return;
    const { zoom } = frame(cy, this.atlas.stations);
    cy.minZoom(zoom / 3).maxZoom(zoom * 400);
    cy.viewport(this.#framing());
    this.#settle();
  }

  /** Lines and letters keep their size on screen, so the style follows the zoom once it rests. */
  #settle() {
    if (!this.cy || this.cy.destroyed()) return;
    if (Math.abs(Math.log(this.cy.zoom() / this.#styledZoom)) > 0.05) this.restyle();
    this.change();
  }

  #placeLabels() {
    const { cy } = this;
    const sketched = cy.nodes(".sketch").map((node) => ({ ...node.data(), ...node.position() }));
    const { sides, involved } = chooseLabels(cy, this.atlas, this.marked, sketched, this.#orders, this.#lanePx);
    cy.nodes(".named").forEach((node) => sides.has(node.id()) || node.removeClass("named"));
    for (const [id, chosen] of sides) {
      const node = this.find(id).addClass("named").toggleClass("involved", involved.has(id));
      for (const side of SIDES) node.toggleClass(side, side === chosen);
    }
  }

  #holdWhatIsNotPainted() {
    const { cy } = this;
    const marked = [...this.marked].flatMap(([mark, places]) => [...places].filter((place) => !isPainted(mark, place)));
    const places = [...marked, ...this.#painted.details()].map((place) => this.find(place)).filter(Boolean);
    const needed = cy.elements(".named, .sketch, .bus").union(cy.collection(places.map(([place]) => place)));
    cy.elements().difference(needed.union(needed.connectedNodes())).remove();
    this.#painted.repaint();
  }
}
