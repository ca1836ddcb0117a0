// A frame in which a drawing scrolls, zooms and can be dragged.

import { element } from "./dom.js";

// A drawing opens to fit its frame, unless that would make its names too small or too large.
const SMALLEST_OPENING_SCALE = 0.85;
const LARGEST_OPENING_SCALE = 1.45;
const LARGEST_SCALE = 3;

export class PictureFrame {
  root = element("div", { class: "picture-frame", tabindex: "-1" });
  #svg;
  #scale = 1;
  #userHasZoomed = false;

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.#svg = svg;
    this.root.append(svg);
    // The frame has no width until it is in the page.
    let width = 0;
    new ResizeObserver(() => {
      if (this.#userHasZoomed || this.root.offsetWidth === width) return;
      width = this.root.offsetWidth;
      // Resizing the drawing in this callback would resize the frame that it observes.
      requestAnimationFrame(() => this.root.isConnected && this.#open());
    }).observe(this.root);
    this.root.addEventListener("pointermove", (event) => {
      if (event.pointerType !== "mouse" || event.buttons !== 1) return;
      // A drag that starts on a person would end as a click on them, and the frame has scroll bars.
      const { target } = event;
      if (!(target instanceof SVGElement) || target.closest(".person")) return;
      this.root.scrollBy(-event.movementX, -event.movementY);
    });
  }

  /** @param {number} factor */
  zoom(factor) {
    this.#userHasZoomed = true;
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.root;
    const before = this.#scale;
    this.#setScale(clamp(before * factor, Math.min(0.5, this.#wholeScale()), LARGEST_SCALE));
    const growth = this.#scale / before;
    this.root.scrollTo(
      (scrollLeft + clientWidth / 2) * growth - clientWidth / 2,
      (scrollTop + clientHeight / 2) * growth - clientHeight / 2,
    );
  }

  showWhole() {
    this.#userHasZoomed = true;
    this.#setScale(Math.min(this.#wholeScale(), LARGEST_OPENING_SCALE));
  }

  /**
   * Scrolls the frame, and not the page, until a part of the drawing is in its middle.
   * @param {Element} part
   */
  centerOn(part) {
    const frame = this.root.getBoundingClientRect();
    const { x, y, width, height } = part.getBoundingClientRect();
    this.root.scrollBy(
      x + width / 2 - (frame.x + frame.width / 2),
      y + height / 2 - (frame.y + frame.height / 2),
    );
  }

  #open() {
    const whole = this.#wholeScale();
    const wanted = whole >= SMALLEST_OPENING_SCALE ? whole : Math.min(this.#widthScale(), 1);
    this.#setScale(clamp(wanted, SMALLEST_OPENING_SCALE, LARGEST_OPENING_SCALE));
    const first = this.#svg.querySelector("#n0");
    if (!first) return;
    const [frame, box] = [this.root.getBoundingClientRect(), first.getBoundingClientRect()];
    if (box.right > frame.right || box.bottom > frame.bottom) this.centerOn(first);
  }

  #widthScale() {
    return (this.root.clientWidth - this.#padding()) / this.#svg.viewBox.baseVal.width;
  }

  #wholeScale() {
    const tallest = Number.parseFloat(getComputedStyle(this.root).maxHeight) - this.#padding();
    return Math.min(this.#widthScale(), tallest / this.#svg.viewBox.baseVal.height);
  }

  #padding() {
    return 2 * Number.parseFloat(getComputedStyle(this.root).paddingLeft) + 2;
  }

  /** @param {number} scale */
  #setScale(scale) {
    this.#scale = scale;
    const { width, height } = this.#svg.viewBox.baseVal;
    this.#svg.setAttribute("width", String(width * scale));
    this.#svg.setAttribute("height", String(height * scale));
  }
}

/**
 * @param {number} value
 * @param {number} lowest
 * @param {number} highest
 */
function clamp(value, lowest, highest) {
  return Math.min(Math.max(value, lowest), highest);
}
