/**
 * A search for levels. Its results are filed under the subject that it was started for, and only
 * those for the present subject can be read.
 */
import { messageOf, stream } from './api.js';
import { Cache } from './cache.js';
import { changed } from './changes.js';
import { Grid } from './grid.js';

/** @import { FoundLevel, Tally } from './types.js' */

/** @typedef {FoundLevel & {grid: Grid, challenge?: number}} Find */
/** @typedef {{mechanics: symbol, key: string}} Subject */

/**
 * @typedef {object} Findings
 * @property {Find[]} levels
 * @property {Grid} [origin] The level that they are variants of.
 * @property {Tally} tally
 * @property {number} improvedAt In the search's seconds.
 * @property {boolean} exhausted
 * @property {string} notes
 * @property {string} error
 */

export const NO_TALLY = {
  tried: 0,
  solvable: 0,
  unsolvable: 0,
  timed_out: 0,
  duplicate: 0,
  seconds: 0,
};

export class Search {
  /** @type {Cache<symbol, Cache<string, Findings>>} */
  #filed = new Cache(8);
  /** @type {{subject: Subject, controller: AbortController} | undefined} */
  #run;

  /** @param {string} route @param {() => Subject | undefined} subject */
  constructor(route, subject) {
    this.route = route;
    this.subject = subject;
  }

  get isRunning() {
    return this.#run !== undefined;
  }

  /** Whether it is running for something that has been edited since. */
  get isOutdated() {
    const [was, now] = [this.#run?.subject, this.subject()];
    return !!was && !!now && (was.mechanics !== now.mechanics || was.key !== now.key);
  }

  get findings() {
    const subject = this.subject();
    return subject && this.#filed.peek(subject.mechanics)?.peek(subject.key);
  }

  /** Keeps the present findings in sight for a subject with this key too. @param {string} key */
  fileAlsoUnder(key) {
    const [subject, findings] = [this.subject(), this.findings];
    if (subject && findings) this.#filed.peek(subject.mechanics)?.set(key, findings);
  }

  /** @param {() => Promise<object>} makeArguments It must read the game before it first waits. @param {Grid} [origin] */
  async start(makeArguments, origin) {
    this.stop();
    const subject = this.subject();
    if (!subject) return;
    const run = (this.#run = { subject, controller: new AbortController() });
    /** @type {Findings} */
    const findings = {
      levels: [],
      origin,
      tally: NO_TALLY,
      improvedAt: 0,
      exhausted: false,
      notes: '',
      error: '',
    };
    this.#filed.get(subject.mechanics, () => new Cache(32)).set(subject.key, findings);
    try {
      await stream(
        this.route,
        await makeArguments(),
        run.controller.signal,
        ({ levels, ...rest }) => {
          Object.assign(findings, rest);
          if (levels) {
            findings.levels = levels.map((/** @type {FoundLevel} */ level) => ({
              ...level,
              grid: Grid.fromBoard(level.board),
            }));
            findings.improvedAt = findings.tally.seconds;
          }
          changed();
        },
      );
    } catch (error) {
      findings.error = messageOf(error);
    }
    if (this.#run === run) this.stop();
  }

  stop() {
    this.#run?.controller.abort();
    this.#run = undefined;
    changed();
  }
}
