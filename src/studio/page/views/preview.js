/** A found level beside the one it came from. Either can be played, and their solutions watched. */
import { call, messageOf, stream } from '../core/api.js';
import { changed, makeChangeTest, watch } from '../core/changes.js';
import { html, setChildren, setText } from '../core/dom.js';
import { capitalised, plural } from '../core/format.js';
import { Grid } from '../core/grid.js';
import { lengthOf, movesIn } from '../core/moves.js';
import { Playtest } from '../core/playtest.js';
import { preferences } from '../core/preferences.js';
import { currentGame } from '../core/workspace.js';
import { Picture } from './picture.js';
import { listenToPlayKeys } from './play-keys.js';

/** @import { Find } from '../core/search.js' */
/** @import { Action } from './card.js' */

const STEP_MS = 200;
const SECONDS_TO_SOLVE = 10;

class Pane {
  /** @type {Playtest | undefined} */
  playtest;
  /** Undefined until it is known; empty if none was found. @type {string | undefined} */
  solution;
  #status = html('p', { class: 'note', role: 'status' });
  #stage = html('div', { class: 'stage', tabindex: 0 });
  #picture = new Picture(this.#stage);
  #isNew = makeChangeTest();

  /** @param {string} title */
  constructor(title) {
    this.node = html(
      'section',
      { 'aria-label': title, focusin: () => choose(this) },
      html('h3', {}, title),
      this.#stage,
      this.#status,
    );
  }

  /** @param {Playtest} [playtest] @param {string} [solution] */
  reset(playtest, solution) {
    this.playtest?.end();
    this.playtest = playtest;
    this.solution = solution;
  }

  focus() {
    this.#stage.focus();
  }

  /** @param {Playtest} playtest */
  #describe({ error, messages, frame, moves, scrubbed }) {
    const { solution } = this;
    if (error) return capitalised(error);
    if (messages.length) return `“${messages[0]}” Press X.`;
    if (frame?.won) return `Won in ${plural(lengthOf({ moves }), 'move')}.`;
    if (scrubbed !== undefined) return `Move ${scrubbed} of ${movesIn(solution ?? '').length}`;
    const known = solution
      ? `The solution has ${plural(movesIn(solution).length, 'move')}.`
      : solution === ''
        ? 'No solution is known.'
        : 'Solving…';
    return `${plural(lengthOf({ moves }), 'move')} made. ${preferences.blind ? '' : known}`;
  }

  show() {
    const { playtest } = this;
    const frame = playtest?.frame;
    this.node.classList.toggle('chosen', this === chosen);
    setText(this.#status, playtest ? this.#describe(playtest) : '');
    const tileset = (playtest?.game ?? currentGame())?.tileset;
    if (tileset && this.#isNew(frame))
      this.#picture.show(tileset, frame && Grid.fromBoard(frame.board).cropped(frame.view));
  }
}

const panes = [new Pane('Suggestion'), new Pane('Original')];
/** The one that the keys move. */
let chosen = panes[0];
let timer = 0;
let solving = new AbortController();

const heading = html('h2', { id: 'preview-title' });
const problem = html('p', { class: 'bad' });
const actionButtons = html('div', { class: 'group' });
const watchButton = html('button', { click: () => (timer ? stopWatching() : startWatching()) });
const scrubber = html('input', {
  type: 'range',
  min: 0,
  'aria-label': 'Move of the solutions',
  input: () => {
    stopWatching();
    scrubTo(scrubber.valueAsNumber);
  },
});
/** @type {HTMLDialogElement} */
const dialog = html(
  'dialog',
  { id: 'preview', 'aria-labelledby': 'preview-title', close: end },
  html(
    'header',
    {},
    heading,
    html('button', { class: 'quiet', click: () => dialog.close() }, 'Close'),
  ),
  html('div', { class: 'panes' }, ...panes.map(({ node }) => node)),
  html(
    'p',
    { class: 'note' },
    'The arrow keys play the outlined level. X acts, Z undoes, and R restarts.',
  ),
  problem,
  html('footer', {}, watchButton, scrubber, actionButtons),
);

/** @param {Pane} pane */
function choose(pane) {
  chosen = pane;
  changed();
}

const longest = () => Math.max(...panes.map(({ solution }) => movesIn(solution ?? '').length));

/** The shorter solution rests at its end. @param {number} count */
function scrubTo(count) {
  scrubber.valueAsNumber = count;
  return Promise.all(
    panes.map(
      ({ playtest, solution }) =>
        solution && playtest?.scrub(solution, Math.min(count, movesIn(solution).length)),
    ),
  );
}

function stopWatching() {
  clearInterval(timer);
  timer = 0;
  changed();
}

function startWatching() {
  let count = scrubber.valueAsNumber % longest();
  scrubTo(count);
  timer = setInterval(() => (count < longest() ? scrubTo(++count) : stopWatching()), STEP_MS);
  chosen.focus();
  changed();
}

function end() {
  if (dialog.open) return;
  stopWatching();
  solving.abort();
  for (const pane of panes) pane.reset();
}

/** The levels are played in a copy of the game that has them at its end. @param {Find} find @param {Grid | undefined} original */
async function load(find, original) {
  const game = currentGame();
  if (!game) throw new Error('The game has errors. Mend them to play this level.');
  const { signal } = (solving = new AbortController());
  const first = game.levels.length + 1;
  const boards = [find.grid, ...(original ? [original] : [])].map((grid) => grid.toBoard());
  const { text } = await call('splice', { text: game.text, first, removed: 0, boards });
  if (signal.aborted) return;
  panes[0].reset(new Playtest({ ...game, text }, first), find.moves);
  if (!original) return;
  panes[1].reset(new Playtest({ ...game, text }, first + 1));
  const question = { text, levels: [first + 1], ask: 'shortest', seconds: SECONDS_TO_SOLVE };
  await stream('judge', question, signal, ({ moves }) => {
    panes[1].solution ??= moves;
    changed();
  });
}

/** @param {string} title @param {Find} find @param {Grid | undefined} original @param {Action[]} actions */
export function openPreview(title, find, original, actions) {
  setText(heading, title);
  setText(problem, '');
  setChildren(
    actionButtons,
    ...actions.toReversed().map((action) =>
      html(
        'button',
        {
          class: action === actions[0] && 'primary',
          click: () => {
            dialog.close();
            action.run(find);
          },
        },
        action.label,
      ),
    ),
  );
  panes[1].node.hidden = !original;
  scrubber.valueAsNumber = 0;
  dialog.showModal();
  panes[0].focus();
  load(find, original).catch((error) => setText(problem, messageOf(error)));
}

document.body.append(dialog);
listenToPlayKeys(() => (dialog.open ? chosen.playtest : undefined), {
  isInDialog: true,
  onMove: stopWatching,
});
watch(() => {
  if (!dialog.open) return;
  for (const pane of panes) pane.show();
  watchButton.hidden = scrubber.hidden = preferences.blind;
  watchButton.disabled = scrubber.disabled = !longest();
  scrubber.max = String(longest());
  setText(
    watchButton,
    timer ? 'Pause' : panes[1].node.hidden ? 'Watch the solution' : 'Watch both solutions',
  );
});
