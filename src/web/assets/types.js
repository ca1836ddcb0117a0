// The shapes of what the page and the server send each other. Only tsc reads this file.

/**
 * @typedef {object} Person
 * @property {string} key Identifies the person to the server, without naming an unnamed one.
 * @property {string} label
 * @property {boolean} unnamed Whether the person asks not to be shown, or may do so.
 * @property {string | null} url The address of their profile.
 */

/**
 * @typedef {object} Allowance What this run of the server has spent, and may still spend.
 * @property {number} requests
 * @property {number | null} budget_left
 * @property {number | null} quota_left
 * @property {string} quota_text
 * @property {number} wait_seconds
 */

/**
 * @typedef {object} Status What the server's data source is and can do.
 * @property {string} source
 * @property {"api" | "graph"} kind
 * @property {boolean} offline
 * @property {string | null} edges The value of `edge_choices` that applies by default.
 * @property {{value: string, label: string}[]} edge_choices
 * @property {boolean} can_search Whether the service can complete names.
 * @property {boolean} can_study_everyone
 * @property {string} everyone A phrase for the people of a study that has no group.
 * @property {number | null} default_cap It is null if requests cost nothing, as on a graph.
 * @property {{upload_bytes: number}} limits
 */

/**
 * @typedef {object} PathQuestion
 * @property {"path"} kind
 * @property {string} source
 * @property {string} target
 * @property {boolean} [all]
 */

/** @typedef {"precision" | "pairs" | "top" | "min_follows" | "min_followers" | "seed"} Setting */
/** @typedef {"separation" | "brokers"} StudyKind */
/** @typedef {{kind: StudyKind, groups: string[]} & {[name in Setting]?: number}} StudyQuestion */
/** @typedef {(PathQuestion | StudyQuestion) & {edges?: string, avoid: string[]}} Question */
/** @typedef {"path" | "study"} View */

/**
 * How the server treats a question. "ask" runs it only if it is new, "continue" also resumes it if
 * it has stopped, and "show" never spends a request.
 * @typedef {"ask" | "continue" | "show"} Start
 */

/**
 * @typedef {{label: string, action: "continue", cap: number | null}
 *   | {label: string, action: "ask", change: Record<string, unknown>}} Step
 */

/**
 * @typedef {object} Progress
 * @property {number} wait_seconds The wait for quota that lies ahead.
 * @property {number | null} lower_bound
 * @property {Person[]} best_path
 */

/**
 * A picture or a chart. In its SVG, each person's element has their `node` in `data-node`.
 * @typedef {{name: string, title: string, svg: string, caption: string}} Figure
 */

/**
 * @typedef {object} Table
 * @property {string} title
 * @property {string[][]} rows The first row has the headings.
 * @property {string} caption
 * @property {number} text_columns The columns after these hold numbers.
 */

/**
 * @typedef {object} Report The parts of the report that can be downloaded.
 * @property {string} title
 * @property {string[]} findings
 * @property {Figure[]} figures
 * @property {Table[]} tables
 * @property {(Person & {node: number})[]} people
 * @property {string} methods
 * @property {[string, string][]} provenance Each entry is a heading and its value.
 */

/**
 * @typedef {object} PathResult
 * @property {"found" | "no_path" | "not_found" | "undecided"} status
 * @property {boolean} exact
 * @property {number | null} lower_bound
 * @property {"source" | "target" | null} missing
 * @property {string} headline
 * @property {string} sentence
 * @property {string | null} why Why the answer is not a proven path.
 * @property {Person[]} path
 * @property {string | null} path_count It is set only if all paths were asked for.
 * @property {boolean} all_paths Whether it is proven that there are no other shortest paths.
 * @property {Report} report
 */

/** @typedef {{value: number, low: number, high: number}} Estimate A value and its 95% interval. */

/**
 * @typedef {object} StudyResult
 * @property {number} pairs
 * @property {number} proven
 * @property {boolean} census Whether every pair was proven.
 * @property {Report} report
 * @property {{from: string, to: string, mean_hops: Estimate | null}[]} [figures]
 * @property {{person: Person, share: Estimate}[]} [brokers]
 */

/**
 * @typedef {object} StateFields
 * @property {string} id
 * @property {"queued" | "running" | "done" | "stopped" | "failed"} phase
 * @property {number} requests
 * @property {number | null} cap
 * @property {string | null} message
 * @property {Progress | null} progress
 * @property {Step[]} next
 * @property {string[]} notices
 * @property {string[]} downloads
 * @property {Person[]} avoided
 */

/**
 * How far the server has come with a question.
 * @typedef {StateFields & ({kind: "path", result: PathResult | null}
 *   | {kind: StudyKind, result: StudyResult | null})} State
 */

/** @typedef {{name: string, display_name: string | null}} Suggestion */
/** @typedef {{people: Suggestion[], searched: boolean}} Completion */

/**
 * @typedef {object} Profile
 * @property {Person} person
 * @property {string | null} display_name
 * @property {{label: string, value: number}[]} counts
 * @property {boolean} complete It is false if the service could not be asked.
 */

/**
 * @typedef {object} Upload A list of names that the server has read and keeps.
 * @property {string} id
 * @property {{label: string, names: number, address: string | null}[]} groups
 * @property {string[]} notices
 * @property {string[]} columns
 */

export {};
