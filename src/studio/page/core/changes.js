/** The page's one signal. Whatever changes state calls `changed`, and every watcher then looks. */

/** @type {(() => void)[]} */
const watchers = [];
let isDue = false;

/** @param {() => void} watcher */
export function watch(watcher) {
  watchers.push(watcher);
}

export function changed() {
  if (isDue) return;
  isDue = true;
  queueMicrotask(() => {
    isDue = false;
    for (const watcher of watchers) watcher();
  });
}

/** Gives a test of whether any of its arguments differs from the last time that it was called. */
export function makeChangeTest() {
  /** @type {unknown[] | undefined} */
  let last;
  return (/** @type {unknown[]} */ ...values) => {
    const isNew = last?.length !== values.length || values.some((value, i) => value !== last?.[i]);
    last = values;
    return isNew;
  };
}
