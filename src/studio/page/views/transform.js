/** Suggestions for the chosen level. */
import { makeChangeTest, watch } from '../core/changes.js';
import { byId, onClick, toast } from '../core/dom.js';
import { frozenCells, insertLevel, replaceLevel } from '../core/levels.js';
import { Search } from '../core/search.js';
import { currentGame, gridOf, settledLevel, work } from '../core/workspace.js';
import { rulesThatAre, startDemands } from './demands.js';
import { isPreset, requireProgram, startProgram, variationFor } from './program.js';
import { makeResults } from './results.js';

/** @import { Game } from '../core/game.js' */
/** @import { Grid } from '../core/grid.js' */
/** @import { Find } from '../core/search.js' */

const form = /** @type {HTMLFormElement} */ (byId('transform-form'));
/** Each search goes on to other samples. */
let round = 0;

/** As the routes take them. @param {Grid} grid */
export const frozenIndexes = (grid) => frozenCells().map(({ x, y }) => y * grid.width + x);

/** @param {Grid} grid */
const keyOf = (grid) => grid.key + frozenIndexes(grid);

const search = new Search('transform', () => {
  const [game, grid] = [currentGame(), gridOf(work.level)];
  return game && grid && { mechanics: game.mechanics, key: keyOf(grid) };
});

/** @param {Game} game */
function readForm(game) {
  const { objective, target, strategy, symmetry, simplify } = Object.fromEntries(
    new FormData(form),
  );
  const [low, high = low] = String(target).match(/\d+/g)?.map(Number) ?? [];
  return {
    objective: objective || (variationFor() === 'auto' ? 'challenge' : 'difficulty'),
    symmetry,
    low,
    high,
    /* A designer's own program may say just what may change, so it is run once unless asked. */
    strategy: strategy || (isPreset() ? 'evolve' : 'sample'),
    simplify: !!simplify,
    required: rulesThatAre(game, 'required'),
    forbidden: rulesThatAre(game, 'forbidden'),
  };
}

/** @param {boolean} isAlone To simplify the level, with no program. */
function start(isAlone) {
  const level = settledLevel();
  if (!level || !form.reportValidity()) return;
  const { game, grid, number } = level;
  const args = {
    text: game.text,
    level: number,
    frozen: frozenIndexes(grid),
    seconds: timeLimit(),
    round: round++,
    ...readForm(game),
  };
  const variation = variationFor();
  search.start(async () => {
    if (isAlone) return { ...args, simplify: true, alone: true };
    return {
      ...args,
      variation,
      program: variation === 'auto' ? undefined : await requireProgram(game),
    };
  }, grid);
}

/** The other suggestions stay, so that the designer can change their mind. @param {Find} find */
async function adopt({ grid }) {
  search.stop();
  search.fileAlsoUnder(keyOf(grid));
  await replaceLevel(grid);
  if (gridOf(work.level)?.key === grid.key) toast('Adopted. Undo takes it back.');
}

let timeLimit = () => 0;

export function startTransform() {
  const isAnotherLevel = makeChangeTest();
  startDemands();
  startProgram();
  timeLimit = makeResults('transform', search, {
    start: () => start(false),
    idleText: 'Start a search for better versions of this level. Click one to play it.',
    original: () => search.findings?.origin,
    isAdopted: ({ grid }) => gridOf(work.level)?.key === grid.key,
    actions: [
      { label: 'Adopt', run: adopt },
      { label: 'Add', run: ({ grid }) => insertLevel(grid, { stays: true }) },
    ],
  });
  onClick('simplify', () => start(true));
  form.addEventListener('submit', (event) => event.preventDefault());
  form.addEventListener('change', () => search.isRunning && start(false));
  watch(() => {
    const isGone = !work.compiled?.game?.levels.length;
    /* A search follows edits of its level, but not the user to another. */
    if ((isAnotherLevel(work.level) || isGone) && search.isRunning) search.stop();
    if (search.isOutdated && settledLevel()) start(false);
  });
}
