/**
 * How a search is shared among workers, which have no memory in common. A plan cuts one request
 * into parts for the same route, and joins their lines into those that the server would have sent.
 */

import { lengthOf } from '../core/moves.js';

/** @import { FoundLevel } from '../core/types.js' */

/**
 * @typedef {object} Plan
 * @property {object[]} parts The arguments of each. They start in order, as workers fall free.
 * @property {(part: number, line: any) => any[]} join The lines to pass on, now that this has come.
 */

const LEVELS_SHOWN = 4;
/** Every part compiles the game again, so quick questions go in batches, a few for each worker. */
const BATCHES_PER_WORKER = 4;

/** @param {object} args @returns {Plan} */
const whole = (args) => ({ parts: [args], join: (_part, line) => [line] });

/** Each part has some of the levels. Answers are held back so that they keep their order. @param {any} args @param {number} workers @returns {Plan} */
function byLevels(args, workers) {
  const { levels, seconds } = args;
  const size = seconds >= 1 ? 1 : Math.ceil(levels.length / (workers * BATCHES_PER_WORKER));
  const parts = [];
  for (let first = 0; first < levels.length; first += size)
    parts.push({ ...args, levels: levels.slice(first, first + size) });
  /** @type {any[][]} */
  const waiting = parts.map(() => []);
  let due = 0;
  return {
    parts,
    join(part, line) {
      const ready = [];
      waiting[part].push(line);
      for (let next; (next = waiting[due]?.shift());) {
        if (next.done && !next.error && ++due < waiting.length) continue;
        ready.push(next);
      }
      return ready;
    },
  };
}

/** Counts add up, and the time is the longest. @param {Record<string, any>[]} tallies */
function addTallies([first, ...others]) {
  const sum = { ...first };
  for (const [name, value] of others.flatMap(Object.entries)) {
    if (name === 'seconds') sum[name] = Math.max(sum[name], value);
    else if (typeof value === 'number') sum[name] += value;
  }
  return sum;
}

/** @param {FoundLevel[][]} lists @param {(level: FoundLevel) => number} scoreOf */
function bestOf(lists, scoreOf) {
  const byBoard = new Map(lists.flat().map((level) => [JSON.stringify(level.board), level]));
  return [...byBoard.values()].sort((a, b) => scoreOf(b) - scoreOf(a)).slice(0, LEVELS_SHOWN);
}

/** Each part tries other samples, and the best levels of all are shown. @param {object[]} parts @param {(level: FoundLevel) => number} scoreOf @returns {Plan} */
function bySamples(parts, scoreOf) {
  /** @type {any[]} */
  const latest = parts.map(() => ({}));
  let shown = '[]';
  return {
    parts,
    join(part, line) {
      if (line.error) return [line];
      Object.assign(latest[part], line);
      const tally = addTallies(latest.flatMap((known) => known.tally ?? []));
      const levels = bestOf(
        latest.map((known) => known.levels ?? []),
        scoreOf,
      );
      const before = shown;
      shown = JSON.stringify(levels);
      const ending = latest.every(({ done }) => done) && {
        ...latest[0],
        exhausted: latest.every(({ exhausted }) => exhausted),
      };
      return [{ ...ending, tally, levels: shown === before ? undefined : levels }];
    },
  };
}

/** @template T @param {number} count @param {(index: number) => T} make */
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A level has a field for each objective but its length. @param {string} objective @returns {(level: FoundLevel) => number} */
const scoreBy = (objective = 'difficulty') =>
  objective === 'length' ? lengthOf : (level) => Reflect.get(level, objective) ?? 0;

/** @type {Record<string, (args: any, workers: number) => Plan>} */
const PLANS = {
  judge: (args, workers) => (args.levels?.length ? byLevels(args, workers) : whole(args)),
  transform: (args, workers) =>
    args.alone
      ? whole(args)
      : bySamples(
          times(workers, (i) => ({ ...args, round: (args.round ?? 0) * workers + i })),
          scoreBy(args.objective),
        ),
  generate: (args, workers) =>
    args.fits
      ? whole(args)
      : bySamples(
          times(workers, (i) => (i ? { ...args, seed: `${args.seed ?? 0}/${i}` } : args)),
          ({ score = 0 }) => score,
        ),
};

/** A route that has no plan runs in one worker. @param {string} route @param {object} args @param {number} workers */
export const planFor = (route, args, workers) => (PLANS[route] ?? whole)(args, workers);
