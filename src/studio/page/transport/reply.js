/** What every way of reaching the routes has in common. */

/**
 * @typedef {object} Transport
 * @property {(route: string, args: object) => Promise<any>} call
 * @property {(route: string, args: object, signal: AbortSignal) => AsyncIterable<any>} search
 *   Its lines, up to the one that has `done` or `error`.
 */

export class ApiError extends Error {
  /** @param {string} message @param {number} status That of HTTP, or 0 if there was no reply. */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** @param {number} status @param {string} json */
export function readReply(status, json) {
  const reply = JSON.parse(json);
  if (status !== 200) throw new ApiError(reply.error, status);
  return reply;
}
