// Makes the people in a drawing work as buttons, for the mouse and for the keyboard. They share one
// tab stop, since there may be hundreds, and the arrow keys move among them.

/** @import {Person, Report} from "./types.js" */
/** @import {OnPerson} from "./person_card.js" */

/** @type {Record<string, {x: number, y: number} | undefined>} */
const DIRECTIONS = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** @typedef {{person: Person, box: SVGGraphicsElement}} Drawn */

export class PicturePeople {
  #svg;
  /** @type {Drawn[]} */
  #drawn = [];

  /**
   * @param {SVGSVGElement} svg
   * @param {Report["people"]} people
   * @param {OnPerson} onPerson
   */
  constructor(svg, people, onPerson) {
    this.#svg = svg;
    svg.setAttribute("role", "group");
    const byNode = new Map(people.map((person) => [String(person.node), person]));
    for (const box of svg.querySelectorAll("[data-node]")) {
      const person = byNode.get(box.getAttribute("data-node") ?? "");
      if (!person || !(box instanceof SVGGraphicsElement)) continue;
      box.classList.add("person");
      box.setAttribute("role", "button");
      box.setAttribute("aria-label", person.label);
      box.setAttribute("aria-haspopup", "dialog");
      box.tabIndex = this.#drawn.length === 0 ? 0 : -1;
      const choose = () => {
        onPerson({ person, opener: box, linked: this.#neighbors(box).map((each) => each.person) });
      };
      box.addEventListener("click", choose);
      box.addEventListener("keydown", (event) => {
        if (event.key !== "Enter" && event.key !== " ") return this.#move(event, box);
        event.preventDefault();
        choose();
      });
      box.addEventListener("focus", () => {
        for (const other of this.#drawn) other.box.tabIndex = other.box === box ? 0 : -1;
        this.#lightUp(box);
      });
      box.addEventListener("pointerenter", () => this.#lightUp(box));
      box.addEventListener("pointerleave", () => this.#lightUp(null));
      box.addEventListener("blur", () => this.#lightUp(null));
      this.#drawn.push({ person, box });
    }
  }

  get count() {
    return this.#drawn.length;
  }

  /**
   * Marks the people whose names contain a text, and returns their boxes.
   * @param {string} text
   */
  mark(text) {
    const wanted = text.trim().toLowerCase();
    /** @param {Person} person */
    const matches = (person) => wanted !== "" && person.label.toLowerCase().includes(wanted);
    for (const { person, box } of this.#drawn) box.classList.toggle("marked", matches(person));
    return this.#drawn.filter(({ person }) => matches(person)).map(({ box }) => box);
  }

  /** @param {Element} box The lines of the box with the id "n7" have the class "e7". */
  #lines(box) {
    return [...this.#svg.querySelectorAll(`.e${box.id.slice(1)}`)];
  }

  /** @param {Element} box */
  #neighbors(box) {
    const ends = new Set(this.#lines(box).flatMap((line) => [...line.classList]));
    return this.#drawn.filter((each) => each.box !== box && ends.has(`e${each.box.id.slice(1)}`));
  }

  /** @param {Element | null} box Highlights its lines and its neighbors, and no others. */
  #lightUp(box) {
    for (const part of this.#svg.querySelectorAll(".lit")) part.classList.remove("lit");
    if (!box) return;
    for (const line of this.#lines(box)) line.classList.add("lit");
    for (const neighbor of this.#neighbors(box)) neighbor.box.classList.add("lit");
  }

  /**
   * @param {KeyboardEvent} event
   * @param {SVGGraphicsElement} from
   */
  #move(event, from) {
    // Alt with an arrow key is the browser's Back and Forward.
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const direction = DIRECTIONS[event.key];
    if (!direction) return;
    event.preventDefault();
    nearest(from, direction, this.#drawn.map(({ box }) => box))?.focus();
  }
}

/**
 * Returns the closest box in a direction, preferring one that lies straight ahead.
 * @param {SVGGraphicsElement} from
 * @param {{x: number, y: number}} direction
 * @param {SVGGraphicsElement[]} boxes
 */
function nearest(from, direction, boxes) {
  const start = center(from);
  let best = null;
  let bestCost = Infinity;
  for (const box of boxes) {
    const { x, y } = center(box);
    const ahead = (x - start.x) * direction.x + (y - start.y) * direction.y;
    const aside = Math.abs((x - start.x) * direction.y + (y - start.y) * direction.x);
    const cost = ahead + 2 * aside;
    if (ahead > 4 && cost < bestCost) [best, bestCost] = [box, cost];
  }
  return best;
}

/** @param {SVGGraphicsElement} box */
function center(box) {
  const { x, y, width, height } = box.getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2 };
}
