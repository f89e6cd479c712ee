/** The workers of the static site, each with its own instance of the routes. */
import { ApiError } from './reply.js';

/** Beyond this, each worker's share of a search's memory would be too small to be of use. */
const MOST_WORKERS = 16;
/** A worker never gives memory back, and can fill about 100 MiB in this time. Then it is replaced. */
const LIFE_MS = 1000;
/** For a search that has been told to stop, but is in work that does not ask. */
const GRACE_MS = 1000;

export const CORES = Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS);

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/** Compiled once for all workers. Not as a stream, which needs the host to know the file's type. */
async function compile() {
  const response = await fetch('pzs.wasm');
  if (!response.ok) throw new ApiError(`Cannot load pzs.wasm: status ${response.status}.`, 0);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** @typedef {{route: string, args: object, mebibytes?: number, lease?: string}} Job */

export class EngineWorker {
  #worker = new Worker('transport/worker.js', { type: 'module' });
  /** @type {((error: Error) => void) | undefined} */
  #reject;
  isEnded = false;
  busyMs = 0;

  constructor() {
    this.#worker.onerror = () => this.end('its worker could not be loaded');
  }

  /** One at a time. @param {Job} job @param {(status: number, line: string) => void} onLine */
  async run({ args, ...job }, onLine) {
    const module = await (compiled ??= compile());
    const start = performance.now();
    await new Promise((resolve, reject) => {
      this.#reject = reject;
      this.#worker.onmessage = ({ data }) => {
        if (data.crash) this.end(data.crash);
        else if (data.line) onLine(data.status, data.line);
        else resolve(undefined);
      };
      if (this.isEnded) this.end('its worker could not be loaded');
      else this.#worker.postMessage({ ...job, module, body: JSON.stringify(args) });
    });
    this.busyMs += performance.now() - start;
  }

  end(cause = 'it was ended') {
    this.isEnded = true;
    this.#worker.terminate();
    this.#reject?.(new ApiError(`The engine stopped: ${cause}.`, 500));
  }
}

/** @type {EngineWorker[]} */
const idle = [];
let busy = 0;

export const freeCores = () => Math.max(1, CORES - busy);

/** Starts a worker before it is needed. */
export function keepOneReady() {
  if (!idle.length) idle.push(new EngineWorker());
}

/**
 * Runs a search in a worker of its own. It never waits for one, so a verdict does not queue behind
 * a long search.
 * @param {Job} job @param {AbortSignal} signal @param {(line: any) => void} onLine
 */
export async function searchInWorker(job, signal, onLine) {
  if (signal.aborted) return;
  const worker = idle.pop() ?? new EngineWorker();
  const lease = URL.createObjectURL(new Blob());
  let timer = 0;
  const stop = () => {
    busy--;
    URL.revokeObjectURL(lease);
    timer = setTimeout(() => worker.end(), GRACE_MS);
  };
  busy++;
  signal.addEventListener('abort', stop);
  try {
    await worker.run({ ...job, lease }, (_status, line) => onLine(JSON.parse(line)));
  } finally {
    signal.removeEventListener('abort', stop);
    if (!signal.aborted) stop();
    clearTimeout(timer);
    if (worker.isEnded || worker.busyMs > LIFE_MS || idle.length >= CORES) worker.end();
    else idle.push(worker);
    keepOneReady();
  }
}
