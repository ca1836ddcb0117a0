// The figures in the top bar: the requests made, and the quota and budget that are left.

import { byId, setText } from "./dom.js";
import { period, withCommas } from "./format.js";

/** @import {Allowance} from "./types.js" */

export class Meters {
  #requests = 0;

  /** @param {Allowance} allowance */
  show({ requests, quota_left, quota_text, budget_left, wait_seconds }) {
    // Replies can overtake each other, and the count of requests tells which is the older.
    if (requests < this.#requests) return;
    this.#requests = requests;
    byId("meters", HTMLElement).hidden = false;
    setText(byId("meter-requests", HTMLElement), withCommas(requests));
    showLeft("meter-budget", budget_left);
    const quota = showLeft("meter-quota", quota_left);
    quota.title = quota_text;
    if (quota_left === 0 && wait_seconds >= 1) setText(quota, `0 for ${period(wait_seconds)}`);
  }
}

/**
 * @param {string} id
 * @param {number | null} left
 */
function showLeft(id, left) {
  const meter = byId(id, HTMLElement);
  setText(meter, left === null ? "No limit" : withCommas(left));
  meter.classList.toggle("used-up", left === 0);
  return meter;
}
