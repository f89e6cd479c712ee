/** What has become of each level since the baseline. */
import { stream } from './api.js';
import { baseline, placesInBaseline } from './baseline.js';
import { Cache } from './cache.js';
import { changed, makeChangeTest, watch } from './changes.js';
import { lengthOf } from './moves.js';
import { factsAbout, factsIn, isBeingDecided, noteWin } from './verdicts.js';
import { steadyGame } from './workspace.js';

/** @import { Game } from './game.js' */
/** @import { Solution } from './types.js' */

/** From the most alarming to the least. */
export const FATES = /** @type {const} */ ([
  'broken',
  'doubtful',
  'mended',
  'shorter',
  'longer',
  'different',
  'unknown',
  'pending',
  'added',
  'same',
]);

/**
 * @typedef {object} Comparison
 * @property {number} level From 0.
 * @property {number} place In the baseline, or -1.
 * @property {(typeof FATES)[number]} fate
 * @property {Solution} [was]
 * @property {Solution} [now]
 * @property {boolean} [oldWins] Whether the baseline's solution wins now; absent until it is known.
 */

/** By the level's signature and the moves. @type {Cache<string, boolean>} */
const replays = new Cache(4000);

/** @param {Game} game @param {number} level @param {Solution} solution */
const replayKey = (game, level, { moves }) => game.levels[level].signature + moves;

/** @param {Comparison} comparison @param {boolean} isSearching @returns {Comparison['fate']} */
function fateOf({ was, now, oldWins }, isSearching) {
  if (!was || !now) return 'pending';
  if (now.verdict === 'unknown' && oldWins === false) return 'doubtful';
  if (was.verdict === 'unknown' || now.verdict === 'unknown')
    return isSearching ? 'pending' : 'unknown';
  if (was.verdict !== now.verdict) return now.verdict === 'solvable' ? 'mended' : 'broken';
  if (now.verdict === 'unsolvable') return 'same';
  if (lengthOf(now) < was.lower_bound) return 'shorter';
  if (lengthOf(was) < now.lower_bound) return 'longer';
  if (oldWins === undefined) return 'pending';
  return oldWins ? 'same' : 'different';
}

/** One for each level, in the game's order. @returns {Comparison[]} */
export function compareLevels() {
  const [game, old] = [steadyGame(), baseline.game];
  if (!game || !old) return [];
  return placesInBaseline(game, old).map((place, level) => {
    const [before, after] = [factsIn(old, place), factsAbout(level)];
    const [was, now] = [before?.solution, after?.solution];
    if (place < 0) return { level, place, now, fate: 'added' };
    if (old.levels[place].signature === game.levels[level].signature)
      return { level, place, was, now, oldWins: true, fate: 'same' };
    const oldWins = was && replays.peek(replayKey(game, level, was));
    /** @type {Comparison} */
    const comparison = { level, place, was, now, oldWins, fate: 'pending' };
    return { ...comparison, fate: fateOf(comparison, [before, after].some(isBeingDecided)) };
  });
}

/** @param {Comparison} comparison */
export const hasChanged = ({ fate }) => FATES.indexOf(fate) < FATES.indexOf('unknown');

/** Plays the baseline's solutions under the present rules. */
export function startComparing() {
  const isNew = makeChangeTest();
  let controller = new AbortController();
  let isRunning = false;
  watch(() => {
    const game = steadyGame();
    if (isNew(game)) {
      controller.abort();
      controller = new AbortController();
      isRunning = false;
    }
    if (!game || isRunning) return;
    const waiting = compareLevels().flatMap(({ level, was, oldWins }) =>
      was?.verdict === 'solvable' && oldWins === undefined
        ? [{ level: level + 1, moves: was.moves, key: replayKey(game, level, was) }]
        : [],
    );
    if (!waiting.length) return;
    const { signal } = controller;
    isRunning = true;
    stream('replay', { text: game.text, plays: [...waiting] }, signal, ({ level, wins, moves }) => {
      const play = waiting.shift();
      if (play) replays.set(play.key, wins);
      if (wins) noteWin(game, level - 1, moves);
      isRunning = !!play;
      changed();
    }).catch(() => undefined); /* The judge meets the same fault, and shows it. */
  });
}
