/** A worker with an instance of the routes. It serves one request at a time. */
import { startEngine } from './engine.js';

/** A look costs about a millisecond. */
const MS_BETWEEN_LOOKS = 100;

/** @type {ReturnType<typeof startEngine> | undefined} */
let engine;

/**
 * A worker gets no messages while it searches, and shared memory needs headers that a plain host
 * does not send. So the page makes a blob's address for each search, and revokes it to stop the
 * search. Reading it is local to the browser.
 * @param {string} address
 */
function isRevoked(address) {
  try {
    const request = new XMLHttpRequest();
    request.open('GET', address, false);
    request.send();
    return false;
  } catch {
    return true;
  }
}

/** @param {string | undefined} address */
function makeWatch(address) {
  let isAbandoned = false;
  let lookedAt = performance.now();
  return () => {
    if (address && !isAbandoned && performance.now() - lookedAt > MS_BETWEEN_LOOKS) {
      isAbandoned = isRevoked(address);
      lookedAt = performance.now();
    }
    return isAbandoned;
  };
}

addEventListener('message', async ({ data: { module, route, body, mebibytes, lease } }) => {
  try {
    const serve = await (engine ??= startEngine(module));
    serve({
      route,
      body,
      mebibytes,
      onLine: (status, line) => postMessage({ status, line }),
      isAbandoned: makeWatch(lease),
    });
    postMessage({});
  } catch (error) {
    postMessage({ crash: String(error) });
  }
});
