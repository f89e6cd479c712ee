/** Calls to the routes, which a server or this browser's workers answer. */
import { http } from '../transport/http.js';
import { ApiError } from '../transport/reply.js';

/** @import { Transport } from '../transport/reply.js' */

export { ApiError };

let transport = http;

/** @param {Transport} other */
export function useTransport(other) {
  transport = other;
}

export const hasServer = () => transport === http;

/** @param {string} route @param {object} [args] @returns {Promise<any>} */
export const call = (route, args = {}) => transport.call(route, args);

/**
 * Runs a search. Once the signal is aborted, the search ends and `onLine` is never called again.
 * @param {string} route
 * @param {object} args
 * @param {AbortSignal} signal
 * @param {(line: any) => void} onLine
 */
export async function stream(route, args, signal, onLine) {
  try {
    for await (const line of transport.search(route, args, signal)) {
      if (signal.aborted) return;
      if (line.error) throw new ApiError(line.error, 422);
      onLine(line);
      if (line.done) return;
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

const MAX_FILE_BYTES = 8 << 20;

/** A file's bytes as the routes take them. @param {File} file */
export async function encodeFile(file) {
  if (file.size > MAX_FILE_BYTES)
    throw new Error(`${file.name} is larger than the limit of 8 MiB.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** A file as the routes give it. @param {string} hex */
export const bytesOf = (hex) =>
  new Uint8Array(hex.length / 2).map((_, i) => parseInt(hex.slice(2 * i, 2 * i + 2), 16));

/** @param {string} name */
export async function readExample(name) {
  const response = await fetch(`examples/${encodeURIComponent(name)}`);
  if (!response.ok) throw new Error(`There is no example called ${name}.`);
  return response.text();
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));
