// Converts between a question and the query of the page's address, so that every question can be
// bookmarked, reloaded and reached with Back.

/** @import {Question, Setting, View} from "./types.js" */

/**
 * What an address shows: a view, with or without a question.
 * @typedef {{view: View, question: Question | null}} Place
 */

/** @type {Setting[]} */
export const SETTINGS = ["precision", "pairs", "top", "min_follows", "min_followers", "seed"];

/**
 * @param {Question} question
 * @returns {Place}
 */
export function placeOf(question) {
  return { view: question.kind === "path" ? "path" : "study", question };
}

/**
 * Reads an address. A path question in it may lack one of its ends.
 * @param {URLSearchParams} query
 * @returns {Place}
 */
export function readAddress(query) {
  const common = { edges: query.get("edges") || undefined, avoid: query.getAll("avoid") };
  const kind = query.get("study");
  if (kind === "separation" || kind === "brokers") {
    /** @type {Question} */
    const question = { kind, groups: query.getAll("group"), ...common };
    for (const name of SETTINGS) {
      const value = Number.parseFloat(query.get(name) ?? "");
      if (Number.isFinite(value)) question[name] = value;
    }
    return placeOf(question);
  }
  const source = query.get("source")?.trim() ?? "";
  const target = query.get("target")?.trim() ?? "";
  if (source || target) {
    return placeOf({ kind: "path", source, target, all: query.get("all") === "1", ...common });
  }
  return { view: query.get("view") === "groups" ? "study" : "path", question: null };
}

/**
 * Returns the address of a place, without the origin. Equal questions get equal addresses.
 * @param {string} token
 * @param {Place} place
 */
export function writeAddress(token, { view, question }) {
  const query = new URLSearchParams({ token });
  if (!question) {
    if (view === "study") query.set("view", "groups");
    return `/?${query}`;
  }
  if (question.kind === "path") {
    query.set("source", question.source);
    query.set("target", question.target);
    if (question.all) query.set("all", "1");
  } else {
    query.set("study", question.kind);
    for (const id of question.groups) query.append("group", id);
    for (const name of SETTINGS) {
      if (question[name] !== undefined) query.set(name, String(question[name]));
    }
  }
  if (question.edges) query.set("edges", question.edges);
  for (const key of question.avoid) query.append("avoid", key);
  return `/?${query}`;
}

/**
 * @param {Question} one
 * @param {Question} other
 */
export function isSameQuestion(one, other) {
  return writeAddress("", placeOf(one)) === writeAddress("", placeOf(other));
}

/**
 * Returns a question with the changes of a suggested step, in which null removes a member.
 * @param {Question} question
 * @param {Record<string, unknown>} change
 * @returns {Question}
 */
export function changed(question, change) {
  const members = Object.entries(change).map(([name, value]) => [name, value ?? undefined]);
  const merged = { ...question, ...Object.fromEntries(members) };
  return { ...merged, avoid: merged.avoid ?? [] };
}
