/** The routes with no server: WebAssembly, in workers, so that the page never waits for them. */
import { planFor } from './plans.js';
import { CORES, EngineWorker, freeCores, keepOneReady, searchInWorker } from './pool.js';
import { readReply } from './reply.js';

/** @import { Transport } from './reply.js' */

/** As with the server, but at most a quarter of what the device says that it has. */
const SEARCH_MEBIBYTES = Math.min(2048, 256 * (Reflect.get(navigator, 'deviceMemory') ?? 8));
/** Each array of a search reserves this many addresses, of the 4 GiB that an instance has. */
const WORKER_MEBIBYTES = 512;
/** More than a search can fill in that time. Reserving addresses is not free, least of all on Windows. */
const mebibytesFor = (seconds = Infinity) => Math.min(WORKER_MEBIBYTES, 64 + 512 * seconds);

/** It holds the plays in progress, and never searches. @type {EngineWorker | undefined} */
let quickWorker;
/** @type {Promise<unknown>} */
let lastCall = Promise.resolve();

/** @param {string} route @param {object} args */
async function callNow(route, args) {
  if (!quickWorker || quickWorker.isEnded) {
    quickWorker = new EngineWorker();
    keepOneReady();
  }
  let reply = { status: 500, line: '{"error": "The studio is out of memory."}' };
  await quickWorker.run(
    { route, args, mebibytes: WORKER_MEBIBYTES },
    (status, line) => (reply = { status, line }),
  );
  return readReply(reply.status, reply.line);
}

/** @param {string} route @param {object} args @param {AbortSignal} signal @param {(line: any) => void} emit */
function runPlan(route, args, signal, emit) {
  const { parts, join } = planFor(route, args, CORES);
  /* Verdicts make do with the cores that are left, since a search for levels may run for hours. */
  const count = Math.min(parts.length, route === 'judge' ? freeCores() : CORES);
  const mebibytes = Math.floor(
    Math.min(mebibytesFor(Reflect.get(args, 'seconds')), SEARCH_MEBIBYTES / count),
  );
  const untaken = parts.entries();
  const takeParts = async () => {
    for (const [part, partArgs] of untaken) {
      const pass = (/** @type {any} */ line) => join(part, line).forEach(emit);
      await searchInWorker({ route, args: partArgs, mebibytes }, signal, pass).catch((error) =>
        pass({ error: error.message }),
      );
    }
  };
  return Promise.all(Array.from({ length: count }, takeParts));
}

/** @type {Transport} */
export const workers = {
  call(route, args) {
    const reply = lastCall.then(() => callNow(route, args));
    lastCall = reply.catch(() => undefined);
    return reply;
  },

  async *search(route, args, signal) {
    const ending = new AbortController();
    /** @type {any[]} */
    const lines = [];
    let wake = () => {};
    /** @param {any} line */
    const emit = (line) => {
      lines.push(line);
      wake();
    };
    const stop = () => ending.abort();
    if (signal.aborted) return;
    signal.addEventListener('abort', stop);
    runPlan(route, args, ending.signal, emit).then(() =>
      emit({ error: 'The studio is out of memory.' }),
    );
    try {
      for (;;) {
        if (!lines.length) await new Promise((resolve) => (wake = () => resolve(undefined)));
        yield lines.shift();
      }
    } finally {
      signal.removeEventListener('abort', stop);
      stop();
    }
  },
};
