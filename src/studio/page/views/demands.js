/** The rules that a suggestion's solution must need, or must do without. */
import { makeChangeTest, watch } from '../core/changes.js';
import { byId, html, setChildren, setText } from '../core/dom.js';
import { plural } from '../core/format.js';
import { currentGame } from '../core/workspace.js';

/** @import { Game } from '../core/game.js' */

const CHOICES = { '': 'Either way', required: 'Needed', forbidden: 'Not needed' };
/** A list that is no longer than this needs no search. */
const FEW_RULES = 6;

/** By a rule's text, which outlasts edits elsewhere. @type {Map<string, string>} */
const demands = new Map();

/** As the route takes them. @param {Game} game @param {'required' | 'forbidden'} demand */
export const rulesThatAre = (game, demand) =>
  game.rules.flatMap(({ text }, i) => (demands.get(text) === demand ? [i] : []));

const list = byId('demands');
const query = html('input', {
  type: 'search',
  placeholder: 'Find rules by object or line',
  'aria-label': 'Find rules',
  input: show,
  /* Looking for a rule must not restart a search, as a change to the form does. */
  change: (/** @type {Event} */ event) => event.stopPropagation(),
});
const summary = html('span', { class: 'note' });
const clear = html(
  'button',
  { type: 'button', class: 'link', click: clearDemands },
  'Clear the demands',
);

function clearDemands() {
  demands.clear();
  show();
  list.dispatchEvent(new Event('change', { bubbles: true }));
}

/** @param {{line: number, text: string}} rule */
function makeRow({ line, text }) {
  /** @type {HTMLSelectElement} */
  const select = html(
    'select',
    {
      'aria-label': `Rule on line ${line}`,
      change: () => {
        demands.set(text, select.value);
        summarise();
      },
    },
    ...Object.entries(CHOICES).map(([value, label]) => html('option', { value }, label)),
  );
  select.value = demands.get(text) ?? '';
  return html(
    'li',
    {},
    html('span', { class: 'note' }, String(line)),
    html('code', {}, text),
    select,
  );
}

function summarise() {
  const rules = currentGame()?.rules ?? [];
  const count = rules.filter(({ text }) => demands.get(text)).length;
  query.hidden = summary.hidden = rules.length <= FEW_RULES;
  clear.hidden = !count;
  setText(summary, `${list.childElementCount} of ${plural(rules.length, 'rule')} shown`);
}

/** Rules with a demand come first, and are shown whatever is looked for. */
function show() {
  const rules = currentGame()?.rules ?? [];
  const words = query.value.toLowerCase().match(/\S+/g) ?? [];
  const matches = rules.filter(
    ({ line, text }) =>
      !demands.get(text) &&
      words.every((word) => word === String(line) || text.toLowerCase().includes(word)),
  );
  setChildren(list, ...[...rules.filter(({ text }) => demands.get(text)), ...matches].map(makeRow));
  list.dataset.empty = rules.length ? 'No rule matches.' : 'The game has no rules.';
  summarise();
}

export function startDemands() {
  const areNewRules = makeChangeTest();
  list.before(query);
  list.after(html('p', { class: 'demands-summary' }, summary, clear));
  watch(() => {
    const game = currentGame();
    if (game && areNewRules(game.mechanics)) show();
  });
}
