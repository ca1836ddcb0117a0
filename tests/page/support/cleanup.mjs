// Node runs a test's `after` hooks in the order in which they were added. A tab must close before
// the server that it was opened on, or it logs the requests that then fail.

const cleanupsOfTests = new WeakMap();

/** Runs `cleanup` when the test ends, before those added earlier. All run even if one throws. */
export function cleanUpAfter(context, cleanup) {
  if (!cleanupsOfTests.has(context)) {
    const cleanups = [];
    cleanupsOfTests.set(context, cleanups);
    context.after(async () => {
      const errors = [];
      for (const each of cleanups) await each().catch((error) => errors.push(error));
      if (errors.length > 0) throw errors[0];
    });
  }
  cleanupsOfTests.get(context).unshift(cleanup);
}
