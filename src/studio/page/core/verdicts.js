/**
 * Finds out about every level in the background: the chosen level first, and quick questions before
 * slow ones. What is learnt is filed under the mechanics and the board that it is true of, so an
 * answer can never be shown beside another level, and undo finds it again.
 */
import { messageOf, stream } from './api.js';
import { Cache } from './cache.js';
import { changed, makeChangeTest, watch } from './changes.js';
import { currentGame, gridOf, work } from './workspace.js';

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

const library = /** @type {Cache<symbol, Cache<string, Facts>>} */ (new Cache(32));
let controller = new AbortController();
let wantsPredictions = false;

export const judging = { isBusy: false };

/** @param {symbol} mechanics @param {Grid} grid @returns {Facts} */
function factsOf(mechanics, grid) {
  const shelf = library.get(mechanics, () => new Cache(1000));
  shelf.room = Math.max(shelf.room, 2 * (work.lastGame?.levels.length ?? 0));
  const tried = { verdict: 0, shortest: 0, difficulty: 0, predicted: 0 };
  return shelf.get(grid.key, () => ({ tried, patience: PATIENCE }));
}

/** What is known of a level as it is on the screen. @param {number} level @param {symbol} [mechanics] */
export function factsAbout(level, mechanics = currentGame()?.mechanics) {
  const grid = gridOf(level);
  return mechanics && grid && library.peek(mechanics)?.peek(grid.key);
}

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
  const isWorse = found.verdict !== 'solvable' || found.moves.length > old.moves.length;
  const best = old.verdict === 'solvable' && isWorse ? old : found;
  const least = Math.max(old.lower_bound, found.lower_bound);
  const isTight = best.verdict === 'solvable' && best.moves.length <= least;
  return { ...best, lower_bound: least, shortest: best.shortest || isTight };
}

/** A level that a search found needs no second search. @param {Grid} grid @param {string} moves @param {boolean} shortest */
export function noteSolution(grid, moves, shortest) {
  const game = currentGame();
  if (!game) return;
  const facts = factsOf(game.mechanics, grid);
  const least = shortest ? moves.length : Math.min(1, moves.length);
  facts.solution = better(facts.solution, {
    verdict: 'solvable',
    moves,
    shortest,
    lower_bound: least,
    reason: '',
  });
}

/** @param {Game} game */
function nextBatch(game) {
  const all = game.levels.map(({ grid }, i) => ({
    number: i + 1,
    facts: factsOf(game.mechanics, grid),
  }));
  const chosen = all.slice(work.level, work.level + 1);
  for (const [whom, questions, most] of ROUNDS) {
    const seconds = Math.min(most, chosen[0]?.facts.patience ?? PATIENCE);
    for (const ask of questions.filter((name) => name !== 'predicted' || wantsPredictions)) {
      const levels = (whom === 'all' ? all : chosen).filter(
        ({ facts }) => facts.tried[ask] < seconds && isOpen(facts, ask),
      );
      if (levels.length) return { ask, seconds, levels };
    }
  }
  return undefined;
}

/** @param {Game} game @param {AbortSignal} signal */
async function judge(game, signal) {
  for (let batch; !signal.aborted && (batch = nextBatch(game));) {
    const { ask, seconds, levels } = batch;
    const waiting = [...levels];
    const args = { text: game.text, ask, seconds, levels: levels.map(({ number }) => number) };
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
  const game = currentGame();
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
  watch(() => isNew(currentGame(), work.level) && restart());
}
