/** Variants that the library proposes, each to be tried with a click. */
import { call, messageOf, stream } from '../core/api.js';
import { changed, makeChangeTest, watch } from '../core/changes.js';
import { byId, control, html, onClick, setChildren, setText, toast } from '../core/dom.js';
import { plural } from '../core/format.js';
import { commit, inTurn, noteCompilation, steadyGame, work } from '../core/workspace.js';

/** @import { Exploration, Proposal } from '../core/types.js' */

/** @type {Partial<Exploration>} */
let found = {};
/** @type {AbortController | undefined} */
let running;
/** Each text that a proposal made, with the text that it was made from. @type {Map<string, {name: string, from: string}>} */
const tried = new Map();

async function explore() {
  const game = steadyGame();
  running?.abort();
  const controller = (running = running || !game ? undefined : new AbortController());
  changed();
  if (!game || !controller) return;
  found = {};
  tried.clear();
  const args = { text: game.text, seconds: Number(control('explore-seconds').value) };
  await stream('explore', args, controller.signal, (line) => {
    found = { ...found, ...line };
    changed();
  }).catch((error) => (found = { ...found, error: messageOf(error) }));
  if (running === controller) running = undefined;
  changed();
}

/** It takes the place of the one being tried, so that they do not pile up. @param {Proposal} proposal */
const tryOut = ({ name, changes, level }) =>
  inTurn(async () => {
    const { text } = work;
    const from = tried.get(text)?.from ?? text;
    if (tried.get(text)?.name === name) return commit({ text: from });
    const reply = await call('change', { text: from, changes });
    if (text !== work.text) throw new Error('The source changed meanwhile. Please try again.');
    noteCompilation(reply.text, reply);
    tried.set(reply.text, { name, from });
    commit({ text: reply.text, level: level - 1 });
    return toast('Adopted into the source. Undo takes it back.');
  });

/** The lines that the change takes out and puts in. @param {string} changes */
const showChanges = (changes) =>
  [...changes.matchAll(/^(replace|without|with|add) +(?:#\d+ )?(.*)$/gm)].map(([, verb, text]) =>
    html(verb === 'with' || verb === 'add' ? 'ins' : 'del', {}, text),
  );

/** @param {Proposal} proposal */
function makeItem(proposal) {
  const { name, description, changes, different, solvable } = proposal;
  const isTried = tried.get(work.text)?.name === name;
  return html(
    'li',
    { class: 'proposal', 'data-name': name, 'aria-current': String(isTried) },
    html('strong', {}, description),
    html('code', {}, ...showChanges(changes)),
    html(
      'footer',
      {},
      html(
        'span',
        { class: 'note' },
        `${different} different · ${solvable} of ${found.solved} solvable`,
      ),
      html('button', { click: () => tryOut(proposal) }, isTried ? 'Take back' : 'Try'),
    ),
  );
}

function statusText() {
  const { error, round, rounds, tried: count = 0, candidates = 0, proposals, solved } = found;
  if (error) return error;
  if (running && !round) return 'Solving the levels as they are…';
  if (running) return `Round ${round} of ${rounds}: ${count} of ${candidates} changes tried…`;
  if (!proposals)
    return 'pzs can try small changes to your rules, and list those that give your levels new solutions.';
  if (!solved) return 'No level was solved in that time, so there is nothing to compare.';
  return `${proposals.length} of ${plural(candidates, 'change')} give new solutions.`;
}

export function startProposals() {
  const isNew = makeChangeTest();
  onClick('explore', explore);
  watch(() => {
    if (work.view !== 'compare') return;
    setText(byId('explore'), running ? 'Stop' : 'Propose rules');
    setText(byId('explore-status'), statusText());
    byId('explore-status').className = `status ${found.error ? 'bad' : running ? 'busy' : ''}`;
    if (!isNew(found.proposals, tried.get(work.text))) return;
    const list = byId('proposals');
    const focused = list.querySelector('li:focus-within')?.getAttribute('data-name');
    setChildren(list, ...(found.proposals ?? []).map(makeItem));
    /** @type {HTMLElement | null} */ (
      list.querySelector(`[data-name="${focused}"] button`)
    )?.focus({ preventScroll: true });
  });
}
