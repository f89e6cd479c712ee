/** One instance of the routes in WebAssembly. src/studio/wasm/entry.c is the other side. */

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {() => void} _initialize
 * @property {(length: number) => number} allocate
 * @property {(bytes: number, length: number, mebibytes: number) => void} serve
 */

/**
 * @typedef {object} Request
 * @property {string} route
 * @property {string} body
 * @property {number} mebibytes The memory that a search may use.
 * @property {(status: number, line: string) => void} onLine
 * @property {() => boolean} isAbandoned
 */

const BAD_DESCRIPTOR = 8;

/**
 * Gives a function that serves a request, and returns once it is answered. If it throws, the
 * instance cannot be used again.
 * @param {WebAssembly.Module} module
 */
export async function startEngine(module) {
  /** @type {Request} */
  let current;
  /* WebAssembly hands over addresses past 2 GiB as negative numbers. */
  const bytesAt = (/** @type {number} */ address, /** @type {number} */ length) =>
    new Uint8Array(wasm.memory.buffer, address >>> 0, length);

  /** All that the C library gets of a system: a clock and random bytes, but no files. */
  const system = {
    /** @param {number} _clock @param {bigint} _precision @param {number} out */
    clock_time_get(_clock, _precision, out) {
      const nanoseconds = BigInt(Math.round(performance.now() * 1e6));
      new DataView(wasm.memory.buffer).setBigUint64(out >>> 0, nanoseconds, true);
      return 0;
    },
    /** @param {number} out @param {number} length */
    random_get(out, length) {
      crypto.getRandomValues(bytesAt(out, length));
      return 0;
    },
  };
  const absent = WebAssembly.Module.imports(module).map(({ name }) => [name, () => BAD_DESCRIPTOR]);
  const instance = await WebAssembly.instantiate(module, {
    wasi_snapshot_preview1: { ...Object.fromEntries(absent), ...system },
    page: {
      /** @param {number} status @param {number} line @param {number} length */
      reply: (status, line, length) =>
        current.onLine(status, new TextDecoder().decode(bytesAt(line, length))),
      is_abandoned: () => Number(current.isAbandoned()),
    },
  });
  const wasm = /** @type {Exports} */ (/** @type {unknown} */ (instance.exports));
  wasm._initialize();

  return (/** @type {Request} */ request) => {
    current = request;
    const bytes = new TextEncoder().encode(`${request.route}\0${request.body}\0`);
    const address = wasm.allocate(bytes.length);
    if (!address) throw new Error('out of memory');
    bytesAt(address, bytes.length).set(bytes);
    wasm.serve(address, bytes.length, request.mebibytes);
  };
}
