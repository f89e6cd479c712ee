/** The playtest. */
import { changed, makeChangeTest, watch } from '../core/changes.js';
import {
  byId,
  complain,
  control,
  html,
  icon,
  isTyping,
  onClick,
  setChildren,
  setText,
} from '../core/dom.js';
import { capitalised, plural } from '../core/format.js';
import { Grid } from '../core/grid.js';
import { Playtest } from '../core/playtest.js';
import { prefer, preferences } from '../core/preferences.js';
import { factsAbout } from '../core/verdicts.js';
import { selectLevel, settledLevel, work } from '../core/workspace.js';
import { saveGif } from './export.js';
import { Picture, outline } from './picture.js';
import { listenToPlayKeys } from './play-keys.js';
import { MOVE_NAMES, describeTurn } from './turns.js';

/** @import { Turn } from '../core/playtest.js' */
/** @import { Hint, Point } from '../core/types.js' */

const AUTOPLAY_MS = 180;

const picture = new Picture(byId('play-stage'));
const scrubber = control('scrubber');
const turnNodes = /** @type {WeakMap<Turn, HTMLElement>} */ (new WeakMap());
const [isNewLevel, isNewPicture, isNewLog, isNewBanner, isNewAutoplay, isNewView] = Array.from(
  { length: 6 },
  makeChangeTest,
);
/** @type {Playtest | undefined} */
let playtest;
/** @type {Point[]} */
let pointedCells = [];
let autoplayTimer = 0;
/** The one being scrubbed, which a shorter one must not replace meanwhile. */
let solution = '';

const inSight = () => (byId('view-play').hidden ? undefined : playtest);

function stopAutoplay() {
  clearInterval(autoplayTimer);
  autoplayTimer = 0;
  changed();
}

/** @param {number} count */
function scrubTo(count) {
  if (solution) playtest?.scrub(solution, Math.max(0, Math.min(count, solution.length)));
}

function toggleAutoplay() {
  if (autoplayTimer) return stopAutoplay();
  let count = (playtest?.scrubbed ?? 0) % solution.length;
  autoplayTimer = setInterval(() => {
    if (playtest?.scrubbed === undefined || count >= solution.length || !inSight()) stopAutoplay();
    else scrubTo(++count);
  }, AUTOPLAY_MS);
  return scrubTo(count);
}

/** @param {Hint} hint */
function hintText({ verdict, moves, undos, reason }) {
  if (verdict === 'unknown') return `No hint: ${reason}.`;
  if (verdict === 'solvable') {
    const rest = preferences.blind ? '' : ` It wins in ${plural(moves.length, 'move')}.`;
    return moves ? `Try ${MOVE_NAMES[moves[0]]}.${rest}` : 'It is won.';
  }
  if (!moves) return 'There is no way to win from here.';
  return `There is no way to win from here. ${undos ? `Undo ${plural(undos, 'move')}.` : 'Restart.'}`;
}

/** @param {Playtest} playtest */
function statusText({ error, hint, isPaused, game }) {
  if (error) return capitalised(error);
  if (hint) return hint === 'thinking' ? 'Thinking…' : hintText(hint);
  if (isPaused && game.options.realtime_interval) return 'The clock starts with your next move.';
  return game.options.noaction ? 'Arrow keys move.' : 'Arrow keys move, and X acts.';
}

/** @param {Playtest} shown */
function showBanner(shown) {
  const [message] = shown.messages;
  const isWon = !!shown.frame?.won && shown.scrubbed === undefined;
  if (!isNewBanner(shown.messages, isWon)) return;
  const banner = byId('play-banner');
  banner.hidden = message === undefined && !isWon;
  banner.classList.toggle('won', message === undefined);
  if (message !== undefined) {
    setChildren(
      banner,
      html('p', {}, message),
      html('button', { click: () => shown.press('x') }, 'Continue (X)'),
    );
  } else {
    const hasNext = work.level + 1 < shown.game.levels.length;
    setChildren(
      banner,
      html('p', {}, icon('solvable'), 'Level complete'),
      html('button', { click: () => shown.restart() }, 'Play again'),
      hasNext &&
        html(
          'button',
          { class: 'primary', click: () => selectLevel(work.level + 1) },
          'Next level',
        ),
    );
  }
}

/** @param {Playtest} playtest */
function showBoard({ frame, game, turns }) {
  if (isNewPicture(frame, pointedCells)) {
    const view = frame?.view ?? { x: 0, y: 0 };
    picture.show(
      game.tileset,
      frame && Grid.fromBoard(frame.board).cropped(frame.view),
      (pen, cell) => {
        for (const { x, y } of pointedCells)
          outline(pen, cell, { x: x - view.x, y: y - view.y }, '#ffd23f');
      },
    );
  }
  if (!isNewLog(turns)) return;
  /** @param {Point[]} cells */
  const point = (cells) => {
    pointedCells = cells;
    changed();
  };
  for (const turn of turns)
    if (!turnNodes.has(turn)) turnNodes.set(turn, describeTurn(game, turn, point));
  setChildren(byId('turns'), ...turns.map((turn) => turnNodes.get(turn)));
}

/** @param {Playtest} playtest */
function showScrubber({ scrubbed }) {
  const known = factsAbout(work.level)?.solution;
  if (preferences.blind) solution = '';
  else if (scrubbed === undefined || !solution) solution = known?.moves ?? '';
  scrubber.disabled = control('autoplay').disabled = !solution;
  scrubber.max = String(solution.length);
  if (scrubbed === undefined || !scrubber.matches(':active'))
    scrubber.valueAsNumber = scrubbed ?? 0;
  const absence = preferences.blind
    ? 'hidden'
    : known?.verdict === 'unsolvable'
      ? 'there is none'
      : 'none found yet';
  setText(byId('scrubbed'), solution ? `${scrubbed ?? 0} / ${solution.length}` : absence);
  if (isNewAutoplay(!autoplayTimer))
    setChildren(byId('autoplay'), icon(autoplayTimer ? 'pause' : 'play'));
}

/** A play lasts until the text changes or another level is chosen. */
function followLevel() {
  const level = settledLevel();
  if (!isNewLevel(level?.game, level?.number)) return;
  playtest?.end();
  playtest = undefined;
  pointedCells = [];
}

function show() {
  const level = settledLevel();
  followLevel();
  if (isNewView(work.view, work.level) && work.view === 'play') byId('play-stage').focus();
  if (work.view !== 'play' && playtest && !playtest.isPaused) playtest.pause();
  if (work.view !== 'play' || !level) return;
  if (!playtest) {
    playtest = new Playtest(level.game, level.number);
    setChildren(
      byId('level-messages'),
      ...level.game.levels[work.level].messages.map((text) => html('blockquote', {}, text)),
    );
  }
  const { options } = level.game;
  showBoard(playtest);
  showBanner(playtest);
  showScrubber(playtest);
  setText(byId('play-status'), statusText(playtest));
  byId('play-status').className = playtest.error ? 'bad' : playtest.hint ? 'hinting' : '';
  byId('pause').hidden = !options.realtime_interval;
  byId('mute').ariaPressed = String(preferences.muted);
  control('play-undo').disabled = !!options.noundo || !!playtest.frame?.won;
  control('save-gif').disabled = !playtest.moves && !solution;
  control('hint').disabled = !!playtest.frame?.won;
}

export function startPlay() {
  listenToPlayKeys(inSight);
  onClick('play-undo', () => playtest?.press('z'));
  onClick('play-restart', () => playtest?.restart());
  onClick('hint', () => playtest?.askForHint());
  /* The moves made so far; or the solution, if there are none or it is being shown. */
  onClick('save-gif', () => {
    const moves = (playtest?.scrubbed === undefined && playtest?.moves) || solution;
    if (playtest) saveGif(playtest.place, moves).catch(complain);
  });
  onClick('pause', () => playtest?.pause());
  onClick('mute', () => prefer({ muted: !preferences.muted }));
  onClick('autoplay', toggleAutoplay);
  scrubber.addEventListener('input', () => {
    stopAutoplay();
    scrubTo(scrubber.valueAsNumber);
  });
  /* After a click, Space must be the game's action, and not press that button again. */
  byId('view-play').addEventListener('click', ({ detail }) => detail && byId('play-stage').focus());
  addEventListener('keydown', (event) => {
    const step = { ',': -1, '.': 1 }[event.key];
    if (step && inSight() && !isTyping(event)) scrubTo((playtest?.scrubbed ?? 0) + step);
  });
  watch(show);
}
