/** The routes of `pzs studio`. Addresses are relative, so each carries the page's token. */
import { ApiError } from './reply.js';

/** @import { Transport } from './reply.js' */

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

/** @type {Transport} */
export const http = {
  call: async (route, args) => (await post(route, args)).json(),

  async *search(route, args, signal) {
    const { body } = await post(route, args, signal);
    const reader = /** @type {ReadableStream} */ (body)
      .pipeThrough(new TextDecoderStream())
      .getReader();
    for (let rest = ''; ;) {
      const { value } = await reader.read().catch(() => ({ value: undefined }));
      if (value === undefined) throw new ApiError(STOPPED, 0);
      const lines = (rest + value).split('\n');
      rest = lines.pop() ?? '';
      yield* lines.map((text) => JSON.parse(text));
    }
  },
};
