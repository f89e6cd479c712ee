/** New levels, by any of the library's methods. */
import { encodeFile } from '../core/api.js';
import { changed, watch } from '../core/changes.js';
import { byId, control, html, onClick, setChildren, setText } from '../core/dom.js';
import { capitalised } from '../core/format.js';
import { insertLevel } from '../core/levels.js';
import { Search } from '../core/search.js';
import { currentGame, settledLevel, work } from '../core/workspace.js';
import { requireProgram } from './program.js';
import { makeResults } from './results.js';
import { frozenIndexes } from './transform.js';
import { makeSegments } from './widgets.js';

/** @import { Method, Parameter } from '../core/types.js' */

/** @type {Parameter} */
const SEED = {
  name: 'seed',
  value: 'TEXT',
  help: 'fixes the random numbers (default: another for each search)',
  is_file: false,
};

const form = /** @type {HTMLFormElement} */ (byId('parameters'));
let methodName = '';
let round = 0;

/** What is generated does not depend on the levels that there are, so it outlasts edits to them. */
const search = new Search('generate', () => {
  const game = currentGame();
  return game && { mechanics: game.mechanics, key: '' };
});

/** @param {Parameter} parameter */
function makeControl({ name, value, is_file: isFile }) {
  if (isFile) return html('input', { name, type: 'file' });
  if (value === null) return html('input', { name, type: 'checkbox' });
  if (!/^[\w-]+(\|[\w-]+)+$/.test(value))
    return html('input', { name, placeholder: value, autocomplete: 'off' });
  return html(
    'select',
    { name },
    html('option', { value: '' }, 'default'),
    ...value.split('|').map((choice) => html('option', {}, choice)),
  );
}

/** @param {Method} method */
function showMethod({ name, summary, parameters }) {
  methodName = name;
  setText(byId('method-summary'), `${capitalised(summary)}.`);
  setChildren(
    form,
    ...[...parameters, SEED].map((parameter) =>
      html(
        'label',
        { class: 'parameter' },
        html('strong', {}, capitalised(parameter.name.replaceAll('-', ' '))),
        makeControl(parameter),
        html('span', { class: 'note' }, parameter.help),
      ),
    ),
  );
  changed();
}

async function readForm() {
  /** @type {Record<string, string>} */
  const parameters = {};
  /** @type {Record<string, string>} */
  const files = {};
  for (const [name, value] of new FormData(form)) {
    if (value instanceof File && value.name) files[name] = await encodeFile(value);
    else if (typeof value === 'string' && value.trim()) parameters[name] = value.trim();
  }
  const { seed = String(round++), ...others } = parameters;
  return { seed, parameters: others, files };
}

/** @param {number} seconds */
function start(seconds) {
  const [game, level] = [currentGame(), settledLevel()];
  if (!game) return;
  const varies = level && control('use-program').checked;
  search.start(async () => ({
    text: game.text,
    method: methodName,
    level: level?.number,
    seconds,
    ...(varies && { frozen: frozenIndexes(level.grid), program: await requireProgram(game) }),
    ...(await readForm()),
  }));
}

/** @param {Method[]} methods */
export function startGenerate(methods) {
  const choose = (/** @type {string} */ chosen) =>
    showMethod(methods.find(({ name }) => name === chosen) ?? methods[0]);
  makeSegments(
    'methods',
    methods.map(({ name }) => ({ name, label: name === 'mcts' ? 'MCTS' : capitalised(name) })),
    () => methodName,
    choose,
  );
  showMethod(methods[0]);
  const timeLimit = makeResults('generate', search, {
    start: () => start(timeLimit()),
    idleText: 'Choose a method, and start it. The chosen level shows it what the objects are for.',
    actions: [['Add to the game', (grid) => insertLevel(grid, { isLast: true, stays: true })]],
  });
  onClick('vary-instead', () => {
    choose('evolve');
    control('use-program').checked = true;
    start(timeLimit());
  });
  watch(() => (byId('misfit').hidden = !search.findings?.error.includes('does not fit')));
  form.addEventListener('submit', (event) => event.preventDefault());
  watch(() => (search.isOutdated || (search.isRunning && !work.compiled?.game)) && search.stop());
}
