// Writes numbers and periods for the page's own labels. The server words the answers.

/** @param {number} number */
export function withCommas(number) {
  return number.toLocaleString("en-US");
}

/**
 * Returns a phrase such as "1 hop" or "1,200 requests".
 * @param {number} number
 * @param {string} singular
 */
export function counted(number, singular, plural = `${singular}s`) {
  return `${withCommas(number)} ${number === 1 ? singular : plural}`;
}

/**
 * Returns a period such as "45 seconds" or "3 minutes", rounded up.
 * @param {number} seconds
 */
export function period(seconds) {
  if (seconds <= 90) return counted(Math.ceil(seconds), "second");
  if (seconds <= 90 * 60) return counted(Math.ceil(seconds / 60), "minute");
  return counted(Math.ceil(seconds / 3600), "hour");
}

/** @param {number} bytes */
export function fileSize(bytes) {
  return bytes >= 2 ** 20 ? `${Math.floor(bytes / 2 ** 20)} MB` : `${Math.floor(bytes / 1024)} kB`;
}
