/** Suggestions for the chosen level. */
import { makeChangeTest, watch } from '../core/changes.js';
import { byId, html, onClick, setChildren, toast } from '../core/dom.js';
import { frozenCells, insertLevel, replaceLevel } from '../core/levels.js';
import { Search } from '../core/search.js';
import { currentGame, gridOf, settledLevel, work } from '../core/workspace.js';
import { isPreset, requireProgram, startProgram } from './program.js';
import { makeResults } from './results.js';

/** @import { Game } from '../core/game.js' */
/** @import { Grid } from '../core/grid.js' */

const form = /** @type {HTMLFormElement} */ (byId('transform-form'));
/** By a rule's text, which outlasts edits elsewhere. @type {Map<string, string>} */
const demands = new Map();
/** Each search goes on to other samples. */
let round = 0;

/** As the routes take them. @param {Grid} grid */
export const frozenIndexes = (grid) => frozenCells().map(({ x, y }) => y * grid.width + x);

const search = new Search('transform', () => {
  const [game, grid] = [currentGame(), gridOf(work.level)];
  return game && grid && { mechanics: game.mechanics, key: grid.key + frozenIndexes(grid) };
});

/** @param {Game} game */
function readForm(game) {
  const { objective, target, strategy, symmetry, simplify } = Object.fromEntries(
    new FormData(form),
  );
  const [low, high = low] = String(target).match(/\d+/g)?.map(Number) ?? [];
  /** @param {string} demand */
  const rules = (demand) =>
    game.rules.flatMap(({ text }, i) => (demands.get(text) === demand ? [i] : []));
  return {
    objective,
    symmetry,
    low,
    high,
    /* A designer's own program may say just what may change, so it is run once unless asked. */
    strategy: strategy || (isPreset() ? 'evolve' : 'sample'),
    simplify: !!simplify,
    required: rules('required'),
    forbidden: rules('forbidden'),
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
  search.start(async () =>
    isAlone
      ? { ...args, simplify: true, alone: true }
      : { ...args, program: await requireProgram(game) },
  );
}

/** @param {Grid} grid */
async function adopt(grid) {
  await replaceLevel(grid);
  if (gridOf(work.level)?.key === grid.key) toast('Adopted. Undo takes it back.');
}

/** @param {{line: number, text: string}} rule */
function makeDemand({ line, text }) {
  const choices = { '': 'Either way', required: 'Needed', forbidden: 'Not needed' };
  /** @type {HTMLSelectElement} */
  const select = html(
    'select',
    { 'aria-label': `Rule on line ${line}`, change: () => demands.set(text, select.value) },
    ...Object.entries(choices).map(([value, label]) => html('option', { value }, label)),
  );
  select.value = demands.get(text) ?? '';
  return html('li', {}, html('code', { title: `Line ${line}: ${text}` }, text), select);
}

let timeLimit = () => 0;

export function startTransform() {
  const [isAnotherLevel, areNewRules] = [makeChangeTest(), makeChangeTest()];
  startProgram();
  timeLimit = makeResults('transform', search, {
    start: () => start(false),
    idleText: 'Start a search for better versions of this level. Cells that differ are outlined.',
    original: () => gridOf(work.level),
    actions: [
      ['Adopt', adopt],
      ['Add', (grid) => insertLevel(grid, { stays: true })],
    ],
  });
  onClick('simplify', () => start(true));
  form.addEventListener('submit', (event) => event.preventDefault());
  form.addEventListener('change', () => search.isRunning && start(false));
  watch(() => {
    const game = currentGame();
    const isGone = !work.compiled?.game?.levels.length;
    /* A search follows edits of its level, but not the user to another. */
    if ((isAnotherLevel(work.level) || isGone) && search.isRunning) search.stop();
    if (search.isOutdated && settledLevel()) start(false);
    if (game && areNewRules(game.mechanics))
      setChildren(byId('demands'), ...game.rules.map(makeDemand));
  });
}
