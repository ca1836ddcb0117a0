// Remembers what the user pasted or uploaded under each of the server's ids. An address holds only
// the ids, and Back and Reload should bring the form back as it was.

/** @typedef {{summary: string, text?: string, fileName?: string}} Remembered */

/**
 * @param {string} id
 * @param {Remembered} list
 */
export function remember(id, list) {
  try {
    sessionStorage.setItem(`list-${id}`, JSON.stringify(list));
  } catch {
    // The storage is full or refused. The id alone still stands for the list while the server runs.
  }
}

/**
 * @param {string} id
 * @returns {Remembered | null}
 */
export function recall(id) {
  try {
    return JSON.parse(sessionStorage.getItem(`list-${id}`) ?? "null");
  } catch {
    // The browser is set to refuse storage.
    return null;
  }
}
