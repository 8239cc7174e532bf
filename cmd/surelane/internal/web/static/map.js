// @ts-check
// Makes the server's picture of the network zoom and pan, and lights the lanes of the node pointed at.

import { make } from "./dom.js";

const mostZoom = 16;
const zoomStep = 1.6;
/** From this zoom on, there is room for every name. */
const closeZoom = 2;

export class NetworkMap {
  /** The middle of the view, in shares of the picture. It outlasts a picture, so that a tick does not undo a zoom. */
  view = { x: 0.5, y: 0.5, zoom: 1 };
  size = { width: 1, height: 1 };
  /** The part of the picture that zooms: all but its legend. */
  stage = document.createElementNS("http://www.w3.org/2000/svg", "svg");

  /** @param {HTMLElement} home */
  constructor(home) {
    this.home = home;
    this.frame = make("div", { className: "map", tabIndex: 0, role: "group", ariaLabel: "The network. Plus and minus zoom, and the arrow keys move." });
    this.finder = make("select", { ariaLabel: "Light the lanes of a site", onchange: () => this.visit() });
    /** @type {(text: string, ariaLabel: string, factor: number) => HTMLElement} */
    const button = (text, ariaLabel, factor) => make("button", { type: "button", ariaLabel, onclick: () => this.zoom(factor) }, text);
    const tools = [this.finder, button("+", "Zoom in", zoomStep), button("−", "Zoom out", 1 / zoomStep), button("All", "Show all of the map", 1 / mostZoom)];
    home.append(make("p", { className: "actions map-tools" }, ...tools), this.frame);
    this.listen();
    this.clear();
  }

  clear() {
    this.home.hidden = true;
    this.view = { x: 0.5, y: 0.5, zoom: 1 };
  }

  /** @param {string} markup an SVG from the server */
  show(markup) {
    this.frame.innerHTML = markup;
    const svg = this.frame.querySelector("svg");
    this.home.hidden = !svg;
    if (!svg) return;
    this.size = { width: svg.viewBox.baseVal.width, height: Number(svg.dataset.stage) || svg.viewBox.baseVal.height };
    for (const [name, value] of Object.entries(this.size)) this.stage.setAttribute(name, String(value));
    this.stage.replaceChildren(...svg.querySelectorAll(":is(path, text):not([data-fixed])"));
    for (const text of this.stage.querySelectorAll("text")) text.setAttribute("pointer-events", "none");
    svg.querySelector("rect")?.after(this.stage);

    const chosen = this.finder.selectedOptions[0]?.text;
    const names = new Map([...this.stage.querySelectorAll("text[data-node]")].map((text) => [text.getAttribute("data-node") ?? "", text.textContent ?? ""]));
    const options = [...names].map(([node, name]) => new Option(name, node, false, name === chosen));
    this.finder.replaceChildren(new Option("Find a site…", ""), ...options.sort((a, b) => a.text.localeCompare(b.text)));
    this.finder.value = options.find((option) => option.text === chosen)?.value ?? "";
    this.light("");
    this.move(0, 0);
  }

  /** Lights the site that was looked up, and brings it to the middle as far as the zoom allows. */
  visit() {
    this.light("");
    const symbol = this.stage.querySelector(`path[data-node="${this.finder.value}"]`);
    if (!(symbol instanceof SVGGraphicsElement)) return;
    const { x, y, width, height } = symbol.getBBox();
    Object.assign(this.view, { x: (x + width / 2) / this.size.width, y: (y + height / 2) / this.size.height });
    this.move(0, 0);
  }

  /** @param {string} pointed the number of a node; without one, that of the site that was looked up */
  light(pointed) {
    const node = pointed || this.finder.value;
    const near = new Set([node]);
    for (const lane of this.stage.querySelectorAll("[data-ends]")) {
      const ends = lane.getAttribute("data-ends")?.split(" ") ?? [];
      if (lane.classList.toggle("lit", ends.includes(node))) for (const end of ends) near.add(end);
    }
    for (const mark of this.stage.querySelectorAll("[data-node]")) mark.classList.toggle("lit", near.has(mark.getAttribute("data-node") ?? ""));
    this.frame.classList.toggle("pointing", Boolean(node));
  }

  /**
   * @param {number} factor
   * @param {MouseEvent} [at] the place that is to stay where it is
   */
  zoom(factor, at) {
    const before = this.view.zoom;
    this.view.zoom = Math.max(1, Math.min(mostZoom, before * factor));
    const box = this.box();
    const shift = this.view.zoom / before - 1;
    this.move(at ? ((at.clientX - box.x) / box.width - 0.5) * shift : 0, at ? ((at.clientY - box.y) / box.height - 0.5) * shift : 0);
  }

  /** @returns {DOMRect} where the stage is on the screen */
  box() {
    const { x, y, width } = (this.stage.ownerSVGElement ?? this.frame).getBoundingClientRect();
    return new DOMRect(x, y, width, (width * this.size.height) / this.size.width);
  }

  /**
   * Moves the view by shares of itself. Symbols and names keep their size.
   * @param {number} right
   * @param {number} down
   */
  move(right, down) {
    const { zoom } = this.view;
    const { width, height } = this.size;
    /** @type {(middle: number) => number} */
    const inside = (middle) => Math.max(0.5 / zoom, Math.min(1 - 0.5 / zoom, middle));
    const [x, y] = [inside(this.view.x + right / zoom), inside(this.view.y + down / zoom)];
    this.view = { x, y, zoom };
    this.stage.setAttribute("viewBox", `${(x - 0.5 / zoom) * width} ${(y - 0.5 / zoom) * height} ${width / zoom} ${height / zoom}`);
    for (const mark of this.stage.querySelectorAll("[data-anchor]")) {
      const shift = mark.getAttribute("data-anchor")?.split(",").map((place) => Number(place) * (1 - 1 / zoom));
      mark.setAttribute("transform", `translate(${shift}) scale(${1 / zoom})`);
    }
    this.frame.classList.toggle("zoomed", zoom > 1);
    this.frame.classList.toggle("close", zoom >= closeZoom);
  }

  listen() {
    const { frame } = this;
    frame.onpointerover = ({ target }) => this.light((target instanceof Element && target.closest("[data-node]")?.getAttribute("data-node")) || "");
    frame.onpointerleave = () => this.light("");
    frame.onpointermove = (event) => event.buttons && this.move(-event.movementX / this.box().width, -event.movementY / this.box().height);
    frame.ondblclick = (event) => this.zoom(zoomStep, event);
    frame.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return; // which a pinch sets too; the wheel alone scrolls the page
      event.preventDefault();
      this.zoom(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), event);
    }, { passive: false });
    frame.onkeydown = (event) => {
      /** @type {(key: string) => number} */
      const is = (key) => Number(event.key === key);
      const [right, down, closer] = [is("ArrowRight") - is("ArrowLeft"), is("ArrowDown") - is("ArrowUp"), is("+") + is("=") - is("-")];
      if (event.ctrlKey || event.metaKey || !(closer || ((right || down) && this.view.zoom > 1))) return;
      event.preventDefault();
      this.zoom(zoomStep ** closer);
      this.move(right / 5, down / 5);
    };
  }
}
