/** A method's settings, as choices for a designer. The library's tables say which there are. */
import { encodeFile } from '../core/api.js';
import { byId, html, setChildren } from '../core/dom.js';
import { capitalised } from '../core/format.js';

/** @import { Parameter } from '../core/types.js' */

/**
 * The settings that most people want. Each choice maps a value to its label, and the empty value
 * leaves it to the method. The others are folded away.
 * @type {Record<string, {label: string, choices?: Record<string, string>, hint?: string}>}
 */
const MAIN_SETTINGS = {
  example: {
    label: 'Imitate',
    choices: { '': 'Any level of the game', chosen: 'The chosen level' },
  },
  objective: {
    label: 'Aim for',
    choices: {
      '': 'What this method does best',
      challenge: 'The most thinking',
      length: 'The longest solution',
      difficulty: 'The hardest search',
      box_changes: 'The most changes of piece',
      traps: 'The most traps',
    },
  },
  target: { label: 'How much', hint: 'the most, or a range such as 20-30' },
  edits: {
    label: 'Polish',
    choices: { '': 'Usual', 150: 'Rough, and quick', 4000: 'Thorough, and slow' },
  },
  boxes: { label: 'Boxes', choices: { '': 'Three', 1: 'One', 2: 'Two', 4: 'Four', 5: 'Five' } },
  size: { label: 'Size', hint: 'such as 6x6' },
};

/** Names that would not explain themselves. @type {Record<string, string>} */
const LABELS = {
  construction: 'Way of building',
  model: 'Model of playing time',
  roles: 'Objects’ roles',
  'max-states': 'Patience',
  'at-a-time': 'Goals at a time',
  templates: 'Room size',
  'room-states': 'Patience for a room',
  metric: 'Distance',
};

/** @type {Parameter} */
const SEED = {
  name: 'seed',
  value: 'TEXT',
  help: 'the same text gives the same levels (default: another for each search)',
  is_file: false,
};

const form = /** @type {HTMLFormElement} */ (byId('parameters'));
form.addEventListener('submit', (event) => event.preventDefault());

/** @param {string} name */
const labelOf = (name) =>
  MAIN_SETTINGS[name]?.label ?? LABELS[name] ?? capitalised(name.replaceAll('-', ' '));

/** The library's messages name a setting as its flag. @param {string} message */
export const withLabels = (message) =>
  message.replace(/--([a-z][a-z-]*)/g, (_, name) => `“${labelOf(name)}”`);

/** @param {string} name @param {[string, string][]} choices */
const makeSelect = (name, choices) =>
  html('select', { name }, ...choices.map(([value, label]) => html('option', { value }, label)));

/** @param {string} name @param {Node} control @param {string} [note] */
const makeRow = (name, control, note) =>
  html(
    'label',
    { class: 'parameter' },
    html('strong', {}, labelOf(name)),
    control,
    note && html('span', { class: 'note' }, note),
  );

/** @param {string} name */
function makeMainRow(name) {
  const { choices, hint } = MAIN_SETTINGS[name];
  if (!choices)
    return makeRow(name, html('input', { name, placeholder: hint, autocomplete: 'off' }));
  return makeRow(
    name,
    makeSelect(
      name,
      Object.entries(choices).sort(([a], [b]) => Number(!!a) - Number(!!b)),
    ),
  );
}

/** @param {Parameter} parameter */
function makeControl({ name, value, is_file: isFile }) {
  if (isFile) return html('input', { name, type: 'file' });
  if (value === null) return html('input', { name, type: 'checkbox' });
  if (!/^[\w-]+(\|[\w-]+)+$/.test(value))
    return html('input', { name, placeholder: 'as usual', autocomplete: 'off' });
  return makeSelect(
    name,
    ['', ...value.split('|')].map((choice) => [choice, capitalised(choice || 'as usual')]),
  );
}

/** @param {Parameter[]} parameters @param {boolean} imitates Whether the method takes a level as its example. */
export function showSettings(parameters, imitates) {
  const isOffered = (/** @type {string} */ wanted) =>
    wanted === 'example' ? imitates : parameters.some(({ name }) => name === wanted);
  const others = [...parameters.filter(({ name }) => !(name in MAIN_SETTINGS)), SEED];
  setChildren(
    form,
    ...Object.keys(MAIN_SETTINGS).filter(isOffered).map(makeMainRow),
    html(
      'details',
      {},
      html('summary', {}, 'More settings'),
      ...others.map((parameter) =>
        makeRow(
          parameter.name,
          makeControl(parameter),
          capitalised(parameter.help.replace(/^[\w-]+: /, '')),
        ),
      ),
    ),
  );
}

/** `example` and `seed` are undefined unless they were given. */
export async function readSettings() {
  /** @type {Record<string, string>} */
  const texts = {};
  /** @type {Record<string, string>} */
  const files = {};
  for (const [name, value] of new FormData(form)) {
    if (value instanceof File && value.name) files[name] = await encodeFile(value);
    else if (typeof value === 'string' && value.trim()) texts[name] = value.trim();
  }
  const { seed, example, ...parameters } = texts;
  return { seed, example, parameters, files };
}
