/**
 * Finds out about every level in the background: the chosen level first, and quick questions before
 * slow ones. What is learnt is filed under the level's signature, which covers all that can bear on
 * winning it. So an answer is never shown beside another level, an edit that cannot affect a level
 * leaves its answers standing, and undo finds the old ones again.
 */
import { messageOf, stream } from './api.js';
import { baseline } from './baseline.js';
import { Cache } from './cache.js';
import { changed, makeChangeTest, watch } from './changes.js';
import { lengthOf } from './moves.js';
import { currentGame, gridOf, steadyGame, work } from './workspace.js';

/** @import { Game } from './game.js' */
/** @import { Grid } from './grid.js' */
/** @import { Measure, Solution } from './types.js' */

/** @typedef {'verdict' | 'shortest' | 'difficulty' | 'predicted'} Question */

/**
 * @typedef {object} Facts
 * @property {Solution} [solution]
 * @property {Measure} [difficulty]
 * @property {Measure} [predicted]
 * @property {Record<Question, number>} tried The longest search so far, in seconds.
 * @property {number} patience The longest search that it may get.
 */

const PATIENCE = 5;
const MOST_PATIENCE = 3600;

/** Whom to ask about, what, and for how many seconds. @type {['chosen' | 'all', Question[], number][]} */
const ROUNDS = [
  ['chosen', ['verdict', 'shortest', 'difficulty'], 0.05],
  ['all', ['verdict', 'shortest'], 0.05],
  ['chosen', ['verdict', 'shortest', 'difficulty'], 1],
  ['all', ['difficulty', 'predicted'], 0.05],
  ['chosen', ['verdict', 'shortest', 'difficulty'], Infinity],
  ['all', ['verdict', 'shortest', 'difficulty', 'predicted'], 1],
  ['all', ['verdict'], PATIENCE],
];

const library = /** @type {Cache<string, Facts>} */ (new Cache(5000));
/** For boards that are in no game yet, and so have no signature. @type {Cache<symbol, Cache<string, Solution>>} */
const noted = new Cache(8);
let controller = new AbortController();
let wantsPredictions = false;

export const judging = { isBusy: false };

/** @param {Game} game @param {number} level @returns {Facts} */
function factsOf({ levels, mechanics }, level) {
  const { signature, grid } = levels[level];
  library.room = Math.max(library.room, 4 * levels.length);
  return library.get(signature, () => ({
    solution: noted.peek(mechanics)?.peek(grid.key),
    tried: { verdict: 0, shortest: 0, difficulty: 0, predicted: 0 },
    patience: PATIENCE,
  }));
}

/** @param {Game} game @param {number} level */
export const factsIn = (game, level) => library.peek(game.levels[level]?.signature);

/** What is known of a level as it is on the screen. @param {number} level */
export function factsAbout(level) {
  const game = steadyGame();
  const isShown = game && game.levels[level]?.grid.key === gridOf(level)?.key;
  return isShown ? factsIn(game, level) : undefined;
}

/** Whether its verdict is open, and is still to get a longer search. @param {Facts | undefined} facts */
export const isBeingDecided = (facts) =>
  !facts || (isOpen(facts, 'verdict') && facts.tried.verdict < PATIENCE);

/** Whether a longer search could tell more. @param {Facts} facts @param {Question} question */
export function isOpen(facts, question) {
  const { verdict = 'unknown', shortest = false } = facts.solution ?? {};
  if (question === 'verdict') return verdict === 'unknown';
  if (verdict !== 'solvable') return false;
  return question === 'shortest' ? !shortest : facts[question]?.certainty !== 'exact';
}

/** Bounds from different searches add up. @param {Solution | undefined} old @param {Solution} found */
function better(old, found) {
  if (!old || found.verdict === 'unsolvable') return found;
  const isWorse = found.verdict !== 'solvable' || lengthOf(found) > lengthOf(old);
  const best = old.verdict === 'solvable' && isWorse ? old : found;
  const least = Math.max(old.lower_bound, found.lower_bound);
  const isTight = best.verdict === 'solvable' && lengthOf(best) <= least;
  return { ...best, lower_bound: least, shortest: best.shortest || isTight };
}

/** A level that a search found needs no second search. @param {Grid} grid @param {string} moves @param {boolean} shortest */
export function noteSolution(grid, moves, shortest) {
  const game = currentGame();
  if (!game) return;
  const least = shortest ? lengthOf({ moves }) : Math.min(1, lengthOf({ moves }));
  const shelf = noted.get(game.mechanics, () => new Cache(1000));
  /** @type {Solution} */
  const found = { verdict: 'solvable', moves, shortest, lower_bound: least, reason: '' };
  shelf.set(grid.key, better(shelf.peek(grid.key), found));
}

/** Moves that were replayed to a win settle the verdict. @param {Game} game @param {number} level @param {string} moves */
export function noteWin(game, level, moves) {
  const facts = factsOf(game, level);
  /** @type {Solution} */
  const found = { verdict: 'solvable', moves, shortest: false, lower_bound: 0, reason: '' };
  facts.solution = better(facts.solution, found);
}

/** The baseline's levels are only compared with, so they need no measures. @param {Game} game */
function nextBatch(game) {
  const [now, old = []] = [game, ...(baseline.game ? [baseline.game] : [])].map((owner) =>
    owner.levels.map((_, i) => ({ number: i + 1, facts: factsOf(owner, i), text: owner.text })),
  );
  const chosen = now.slice(work.level, work.level + 1);
  for (const [whom, questions, most] of ROUNDS) {
    const seconds = Math.min(most, chosen[0]?.facts.patience ?? PATIENCE);
    for (const ask of questions.filter((name) => name !== 'predicted' || wantsPredictions)) {
      const isMeasure = ask === 'difficulty' || ask === 'predicted';
      for (const asked of whom === 'chosen' ? [chosen] : isMeasure ? [now] : [now, old]) {
        const levels = asked.filter(
          ({ facts }) => facts.tried[ask] < seconds && isOpen(facts, ask),
        );
        if (levels.length) return { ask, seconds, levels };
      }
    }
  }
  return undefined;
}

/** @param {Game} game @param {AbortSignal} signal */
async function judge(game, signal) {
  for (let batch; !signal.aborted && (batch = nextBatch(game));) {
    const { ask, seconds, levels } = batch;
    const waiting = [...levels];
    const args = { text: levels[0].text, ask, seconds, levels: levels.map(({ number }) => number) };
    judging.isBusy = true;
    await stream('judge', args, signal, (line) => {
      const facts = waiting.shift()?.facts;
      if (!facts) return;
      facts.tried[ask] = seconds;
      if (ask === 'verdict' || ask === 'shortest') facts.solution = better(facts.solution, line);
      else facts[ask] = line;
      changed();
    }).catch((error) => {
      const { facts } = waiting[0] ?? levels[0];
      facts.tried[ask] = seconds;
      facts.solution ??= {
        verdict: 'unknown',
        moves: '',
        shortest: false,
        lower_bound: 0,
        reason: messageOf(error),
      };
    });
  }
  if (signal.aborted) return;
  judging.isBusy = false;
  changed();
}

function restart() {
  const game = steadyGame();
  controller.abort();
  controller = new AbortController();
  if (game) judge(game, controller.signal);
  changed();
}

export function searchLonger() {
  const facts = factsAbout(work.level);
  if (facts) facts.patience = Math.min(MOST_PATIENCE, 6 * facts.patience);
  restart();
}

/** They need a level's whole state graph, so they are made only on demand. @param {boolean} areWanted */
export function wantPredictions(areWanted) {
  wantsPredictions = areWanted;
  restart();
}

export function startJudging() {
  const isNew = makeChangeTest();
  /** @param {Game | undefined} game */
  const signatures = (game) => game?.levels.map(({ signature }) => signature).join();
  const mayBeNew = makeChangeTest();
  watch(() => {
    const games = [steadyGame(), baseline.game];
    if (mayBeNew(...games, work.level) && isNew(...games.map(signatures), work.level)) restart();
  });
}
