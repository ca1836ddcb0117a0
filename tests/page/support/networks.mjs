// The small networks that the tests serve. Each is a list of one-way follows. The mock's `bluesky`
// dialect gives "ann" the handle "ann.example".

/** Returns mutual follows along a chain of names. */
export function chain(...names) {
  return names.slice(1).flatMap((name, at) => [[names[at], name], [name, names[at]]]);
}

/** Returns names such as "fan1", "fan2" and "fan3". */
export function numbered(prefix, count) {
  return Array.from({ length: count }, (_, at) => `${prefix}${at + 1}`);
}

/**
 * By mutual follows, ann reaches dee in three hops, through bo and then cy or cleo, and in four
 * without bo. ann also follows dee, who does not follow back. yan and zoe know only each other.
 */
export const TOWN = [
  ...chain("ann", "bo", "cy", "dee"),
  ...chain("bo", "cleo", "dee"),
  ...chain("ann", "eve", "fay", "gus", "dee"),
  ["ann", "dee"],
  ...chain("yan", "zoe"),
];

/** The only path from "stop1" to "stop12" has eleven hops, and takes dozens of requests. */
export const ROAD = chain(...numbered("stop", 12));

/** ann reaches dee in three hops, through any of `count` pairs of other people. */
export function manyWays(count) {
  return numbered("", count).flatMap((n) => chain("ann", `left${n}`, `right${n}`, "dee"));
}

/** Two circles of three friends, whom only "bridge" joins. */
export const TWO_CIRCLES = [
  ...chain("ann", "bo", "cy", "ann"),
  ...chain("xia", "yan", "zoe", "xia"),
  ...chain("cy", "bridge", "xia"),
];

/**
 * ann reaches dee in four hops, which a search finds early. To prove that, it must read the long
 * lists of their other friends.
 */
export const SLOW_PROOF = [
  ...chain("ann", "bo", "cy", "cleo", "dee"),
  ...numbered("", 12).flatMap((n) => [
    ...chain("ann", `left${n}`, `far-left${n}`),
    ...chain("dee", `right${n}`, `far-right${n}`),
  ]),
];

/** Names that would break a page that took them for markup, or that assumed short Latin text. */
export const AWKWARD_NAMES = [
  "<img src=x onerror=alert(1)>",
  "</text></svg><script>alert(2)</script>",
  "\" onfocus=\"alert(3)\" a='&amp;",
  "محمد الخوارزمي (2)",
  "W".repeat(250),
  "a&b=c#d?e+f%20 🐛",
];
