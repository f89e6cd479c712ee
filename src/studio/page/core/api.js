/** Calls to the server. Addresses are relative, so each carries the page's token. */

export class ApiError extends Error {
  /** @param {string} message @param {number} status 0 if there was no reply. */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

const STOPPED = 'The studio has stopped. Start it again, and open the address that it prints.';

/** @param {string} route @param {object} args @param {AbortSignal} [signal] */
async function post(route, args, signal) {
  const body = JSON.stringify(args);
  const response = await fetch(`api/${route}`, { method: 'POST', body, signal }).catch(() => {
    throw new ApiError(STOPPED, 0);
  });
  if (response.ok) return response;
  const isJson = response.headers.get('Content-Type') === 'application/json';
  throw new ApiError(
    isJson ? (await response.json()).error : await response.text(),
    response.status,
  );
}

/** @param {string} route @param {object} [args] @returns {Promise<any>} */
export async function call(route, args = {}) {
  return (await post(route, args)).json();
}

/**
 * Runs a search. Once the signal is aborted, the search ends and `onLine` is never called again.
 * @param {string} route
 * @param {object} args
 * @param {AbortSignal} signal
 * @param {(line: any) => void} onLine
 */
export async function stream(route, args, signal, onLine) {
  try {
    const { body } = await post(route, args, signal);
    const reader = /** @type {ReadableStream} */ (body)
      .pipeThrough(new TextDecoderStream())
      .getReader();
    for (let rest = ''; ;) {
      const { value } = await reader.read().catch(() => ({ value: undefined }));
      if (value === undefined) throw new ApiError(STOPPED, 0);
      const lines = (rest + value).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines.map((text) => JSON.parse(text))) {
        if (signal.aborted) return;
        if (line.error) throw new ApiError(line.error, 422);
        onLine(line);
        if (line.done) return;
      }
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

/** @param {string} name */
export async function readExample(name) {
  const response = await fetch(`examples/${encodeURIComponent(name)}`);
  if (!response.ok) throw new Error(`There is no example called ${name}.`);
  return response.text();
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));
