// Shows how a running study's interval has narrowed, as a band around the estimate over time.

import { element } from "./dom.js";
import { shape } from "./svg.js";

/** @import {Estimate, StudyResult} from "./types.js" */

const WIDTH = 600;
const HEIGHT = 100;
const LEGEND = "The band is the interval, from the first estimate on the left to the latest.";

/** @typedef {{label: string, estimate: Estimate, write: (value: number) => string}} Watched */

export class Narrowing {
  /** @type {{pairs: number, estimate: Estimate}[]} */
  #history = [];

  /**
   * Records a study's latest figures, and returns the display, or null if there is no estimate yet.
   * @param {StudyResult} result
   */
  update(result) {
    const watched = watchedIn(result);
    if (!watched) return null;
    const { label, estimate, write } = watched;
    if (this.#history.at(-1)?.pairs === result.pairs) this.#history.pop();
    this.#history.push({ pairs: result.pairs, estimate });
    const interval = ` (95% interval: ${write(estimate.low)} to ${write(estimate.high)})`;
    return element(
      "div",
      { class: "narrowing" },
      element("p", {}, `${label}: `, element("strong", {}, write(estimate.value)), interval),
      ...(this.#history.length > 1 ? [this.#band(), element("p", { class: "note" }, LEGEND)] : []),
    );
  }

  #band() {
    const first = this.#history[0]?.pairs ?? 0;
    const span = (this.#history.at(-1)?.pairs ?? 0) - first || 1;
    const lowest = Math.min(...this.#history.map(({ estimate }) => estimate.low));
    const range = Math.max(...this.#history.map(({ estimate }) => estimate.high)) - lowest || 1;
    /** @param {keyof Estimate} part */
    const points = (part) =>
      this.#history.map(({ pairs, estimate }) => {
        const x = (WIDTH * (pairs - first)) / span;
        return `${x},${HEIGHT * (1 - (estimate[part] - lowest) / range)}`;
      });
    return shape(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: "none", "aria-hidden": "true" },
      shape("polygon", { points: [...points("high"), ...points("low").reverse()].join(" ") }),
      shape("polyline", { points: points("value").join(" ") }),
    );
  }
}

/**
 * Returns the one estimate that stands for a study's progress.
 * @param {StudyResult} result
 * @returns {Watched | null}
 */
function watchedIn({ brokers, figures }) {
  const share = brokers?.[0]?.share;
  if (share) {
    const write = (/** @type {number} */ value) => `${(100 * value).toFixed(1)}%`;
    return { label: "Share of the leading broker", estimate: share, write };
  }
  const line = figures?.[0];
  if (!figures || !line?.mean_hops) return null;
  const { from, to } = line;
  const groups = from === to ? ` within ${from}` : ` from ${from} to ${to}`;
  const label = `Mean hops${figures.length > 1 ? groups : ""}`;
  return { label, estimate: line.mean_hops, write: (value) => value.toFixed(2) };
}
