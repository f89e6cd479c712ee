/** New levels, by any of the library's methods that fits the game. */
import { stream } from '../core/api.js';
import { changed, makeChangeTest, watch } from '../core/changes.js';
import { byId, control, onClick, setText } from '../core/dom.js';
import { capitalised } from '../core/format.js';
import { insertLevel } from '../core/levels.js';
import { Search } from '../core/search.js';
import { currentGame, settledLevel, work } from '../core/workspace.js';
import { readSettings, showSettings, withLabels } from './generate-form.js';
import { requireProgram, variationFor } from './program.js';
import { makeResults } from './results.js';
import { frozenIndexes } from './transform.js';
import { makeSegments } from './widgets.js';

/** @import { Game } from '../core/game.js' */
/** @import { Method } from '../core/types.js' */

/** The method that fits any game. */
const STYLE = 'style';
const SECONDS_TO_FIT = 10;

let methodName = STYLE;
let round = 0;
/** For each method that fits the game, the settings that apply. Undefined until that is known. @type {Record<string, string[]> | undefined} */
let fits;
let asking = new AbortController();

/** What is generated does not depend on the levels that there are, so it outlasts edits to them. */
const search = new Search('generate', () => {
  const game = currentGame();
  return game && { mechanics: game.mechanics, key: '' };
});

const usesProgram = () => methodName !== STYLE && control('use-program').checked;

/** Auto is no program, so a method gets the preset that is most like it. @param {Game} game */
const programFor = (game) =>
  requireProgram(game, work.programName === 'auto' ? 'mix' : work.programName);

/** @param {number} seconds */
function start(seconds) {
  const [game, level] = [currentGame(), settledLevel()];
  if (!game) return;
  search.start(async () => {
    const { seed = String(round++), example, parameters, files } = await readSettings();
    const varies = level && usesProgram();
    if (varies && variationFor() !== 'program') parameters.conventions ??= 'keep';
    return {
      text: game.text,
      method: methodName,
      level: methodName !== STYLE || example ? level?.number : undefined,
      seconds,
      seed,
      parameters,
      files,
      ...(varies && { frozen: frozenIndexes(level.grid), program: await programFor(game) }),
    };
  });
}

/** If that fails, every method stays on offer, and says itself why it does not fit. @param {Game} game @param {boolean} withProgram */
async function askWhatFits(game, withProgram) {
  asking.abort();
  const { signal } = (asking = new AbortController());
  const program = withProgram ? await programFor(game) : undefined;
  await stream(
    'generate',
    { text: game.text, program, fits: true, seconds: SECONDS_TO_FIT },
    signal,
    (line) => {
      fits = line.fits ?? fits;
      changed();
    },
  );
}

/** @param {Method[]} methods */
export function startGenerate(methods) {
  const [isNewGame, isNewForm] = [makeChangeTest(), makeChangeTest()];
  const ordered = methods.toSorted((a, b) => Number(b.name === STYLE) - Number(a.name === STYLE));
  const choose = (/** @type {string} */ name) => {
    methodName = name;
    changed();
  };
  makeSegments(
    'methods',
    ordered.map(({ name }) => ({ name, label: name === 'mcts' ? 'MCTS' : capitalised(name) })),
    () => methodName,
    choose,
  );
  const timeLimit = makeResults('generate', search, {
    start: () => start(timeLimit()),
    idleText: 'Press Start for new levels. Click one to play it.',
    wording: withLabels,
    actions: [
      {
        label: 'Add to the game',
        run: ({ grid }) => insertLevel(grid, { isLast: true, stays: true }),
      },
    ],
  });
  onClick('vary-instead', () => {
    choose(STYLE);
    showSettings([], true);
    start(timeLimit());
  });
  control('use-program').addEventListener('change', changed);
  watch(() => {
    const game = currentGame();
    if (search.isOutdated || (search.isRunning && !work.compiled?.game)) search.stop();
    if (byId('view-generate').hidden) return;
    const withProgram = control('use-program').checked;
    if (game && isNewGame(game.mechanics, withProgram)) {
      askWhatFits(game, withProgram).catch(() => {
        fits = undefined;
        changed();
      });
    }
    const { summary, parameters } = ordered.find(({ name }) => name === methodName) ?? ordered[0];
    const applying = parameters.filter(({ name }) => fits?.[methodName]?.includes(name) ?? true);
    ordered.forEach(({ name }, i) =>
      byId('methods').children[i].classList.toggle('unfit', !!fits && !fits[name]),
    );
    byId('misfit').hidden = !fits || !!fits[methodName] || methodName === STYLE;
    byId('use-program')
      .closest('label')
      ?.toggleAttribute('hidden', methodName === STYLE);
    setText(byId('method-summary'), `${capitalised(summary)}.`);
    if (isNewForm(methodName, applying.map(({ name }) => name).join()))
      showSettings(applying, methodName === STYLE);
  });
}
