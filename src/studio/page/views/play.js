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
import { lengthOf, movesIn } from '../core/moves.js';
import { Playtest } from '../core/playtest.js';
import { prefer, preferences } from '../core/preferences.js';
import { factsAbout } from '../core/verdicts.js';
import { isHalfTyped, selectLevel, steadyGame, work } from '../core/workspace.js';
import { saveGif } from './export.js';
import { Picture, outline } from './picture.js';
import { listenToPlayKeys } from './play-keys.js';
import { listenToPlayMouse } from './play-mouse.js';
import { showQuestions, startQuestions } from './questions.js';
import { showsSourceBesidePlay } from './source.js';
import { canStep, showStep, startStepper, stepThrough } from './stepper.js';
import { describeTurn, nameOfMove } from './turns.js';

/** @import { Game } from '../core/game.js' */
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
/** What the last play leaves to the next. @type {{number: number, key: string, moves: string} | undefined} */
let carried;
/** The moves that this play was begun with. */
let replayed = '';

const inSight = () => (byId('view-play').hidden ? undefined : playtest);

function stopAutoplay() {
  clearInterval(autoplayTimer);
  autoplayTimer = 0;
  changed();
}

/** @param {number} count */
function scrubTo(count) {
  if (solution) playtest?.scrub(solution, Math.max(0, Math.min(count, movesIn(solution).length)));
}

function toggleAutoplay() {
  if (autoplayTimer) return stopAutoplay();
  let count = (playtest?.scrubbed ?? 0) % movesIn(solution).length;
  autoplayTimer = setInterval(() => {
    if (playtest?.scrubbed === undefined || count >= movesIn(solution).length || !inSight())
      stopAutoplay();
    else scrubTo(++count);
  }, AUTOPLAY_MS);
  return scrubTo(count);
}

/** Plays moves that start after others. @param {string} from @param {string} moves */
async function watchSolution(from, moves) {
  stopAutoplay();
  await playtest?.scrub(from + moves, movesIn(from).length);
  solution = from + moves;
  if (moves) toggleAutoplay();
}

/** @param {Hint} hint */
function hintText({ verdict, moves, undos, reason }) {
  if (verdict === 'unknown') return `No hint: ${reason}.`;
  if (verdict === 'solvable') {
    const rest = preferences.blind ? '' : ` It wins in ${plural(lengthOf({ moves }), 'move')}.`;
    return moves ? `Try ${nameOfMove(movesIn(moves)[0])}.${rest}` : 'It is won.';
  }
  if (!moves) return 'There is no way to win from here.';
  return `There is no way to win from here. ${undos ? `Undo ${plural(undos, 'move')}.` : 'Restart.'}`;
}

/** @param {Playtest} playtest */
function statusText({ error, hint, isPaused, game, frame }) {
  if (isHalfTyped()) return 'Playing the last whole rules.';
  if (error) return capitalised(error);
  if (hint) return hint === 'thinking' ? 'Thinking…' : hintText(hint);
  if (frame?.status) return frame.status;
  if (game.takes_clicks) return 'Click the board.';
  if (isPaused && game.options.realtime_interval) return 'The clock starts with your next move.';
  return game.options.noaction ? 'Arrow keys move.' : 'Arrow keys move, and X acts.';
}

/** Where a player goes from a level that has ended; 0 for nowhere. @param {Playtest} playtest */
function levelAfter({ game: { screens }, place, frame }) {
  if (frame?.exit === 'quit') return 0;
  let screen = frame?.exit
    ? frame.exit_screen
    : screens.find(({ level }) => level === place.level)?.next;
  /* A `goto` among the levels can make a ring of messages. */
  for (let left = screens.length; left && screens[screen ?? -1]?.level === 0; left--)
    screen = screens[screen ?? -1].next;
  return screens[screen ?? -1]?.level ?? 0;
}

/** @param {Playtest} shown */
function showBanner(shown) {
  const [message] = shown.messages;
  const hasEnded = shown.hasEnded && shown.scrubbed === undefined;
  if (!isNewBanner(shown.messages, hasEnded)) return;
  const banner = byId('play-banner');
  banner.hidden = message === undefined && !hasEnded;
  banner.classList.toggle('won', message === undefined);
  if (message !== undefined) {
    setChildren(
      banner,
      html('p', {}, message),
      html('button', { click: () => shown.press('x') }, 'Continue (X)'),
    );
  } else {
    const { exit } = shown.frame ?? {};
    const next = levelAfter(shown);
    setChildren(
      banner,
      exit
        ? html('p', {}, `The level is left by “${exit}”`)
        : html('p', {}, icon('solvable'), 'Level complete'),
      html('button', { click: restart }, 'Play again'),
      next > 0 &&
        html(
          'button',
          { class: 'primary', click: () => selectLevel(next - 1) },
          next === work.level + 2 ? 'Next level' : `Go to level ${next}`,
        ),
    );
  }
}

/** @param {Playtest} shown */
function showBoard(shown) {
  const { frame, game, turns } = shown;
  const isStepping = showStep(shown, picture);
  if (isNewPicture(frame, pointedCells, isStepping) && !isStepping) {
    const view = frame?.view ?? { x: 0, y: 0 };
    picture.showFrame(game.tileset, frame, (pen, cell) => {
      for (const { x, y } of pointedCells)
        outline(pen, cell, { x: x - view.x, y: y - view.y }, '#ffd23f');
    });
  }
  if (!isNewLog(turns)) return;
  /** @param {Point[]} cells */
  const point = (cells) => {
    pointedCells = cells;
    changed();
  };
  for (const turn of turns.filter((other) => !turnNodes.has(other))) {
    const step =
      canStep(turn.move || (movesIn(shown.moves)[turn.number - 1] ?? '')) &&
      (() => stepThrough(shown, turn.number));
    turnNodes.set(turn, describeTurn(game, turn, point, step));
  }
  setChildren(byId('turns'), ...turns.map((turn) => turnNodes.get(turn)));
}

/** @param {Playtest} playtest */
function showScrubber({ scrubbed }) {
  const known = factsAbout(work.level)?.solution;
  if (preferences.blind) solution = '';
  else if (scrubbed === undefined || !solution) solution = known?.moves ?? '';
  scrubber.disabled = control('autoplay').disabled = !solution;
  scrubber.max = String(movesIn(solution).length);
  if (scrubbed === undefined || !scrubber.matches(':active'))
    scrubber.valueAsNumber = scrubbed ?? 0;
  const absence = preferences.blind
    ? 'hidden'
    : known?.verdict === 'unsolvable'
      ? 'there is none'
      : 'none found yet';
  setText(byId('scrubbed'), solution ? `${scrubbed ?? 0} / ${movesIn(solution).length}` : absence);
  if (isNewAutoplay(!autoplayTimer))
    setChildren(byId('autoplay'), icon(autoplayTimer ? 'pause' : 'play'));
}

/** The steady game and its chosen level, once any painting has reached the text. */
function levelToPlay() {
  const game = steadyGame();
  return game?.levels[work.level] && !work.sketch ? { game, number: work.level + 1 } : undefined;
}

/** A change to the rules replays the moves so far. So does one to the level, if it was typed here. */
function followLevel() {
  const level = levelToPlay();
  if (!isNewLevel(level?.game, level?.number)) return;
  if (playtest) {
    const { game, place, moves } = playtest;
    carried = { number: place.level, key: game.levels[place.level - 1].grid.key, moves };
    /* Moves that the new rules never reached, as after an early win, wait for the next edit. */
    if (!playtest.turns.some((turn) => turn.move)) carried.moves = replayed;
  }
  playtest?.end();
  playtest = undefined;
  pointedCells = [];
}

/** @param {Game} game @param {number} number */
function beginPlay(game, number) {
  const isSame =
    carried?.number === number &&
    (showsSourceBesidePlay() || carried.key === game.levels[number - 1].grid.key);
  replayed = (isSame && carried?.moves) || '';
  carried = undefined;
  return new Playtest(game, number, { moves: replayed });
}

function restart() {
  replayed = '';
  playtest?.restart();
}

function show() {
  const level = levelToPlay();
  followLevel();
  byId('source-beside').ariaPressed = String(preferences.sourceBesidePlay);
  if (isNewView(work.view, work.level) && work.view === 'play') byId('play-stage').focus();
  if (work.view !== 'play' && playtest && !playtest.isPaused) playtest.pause();
  if (work.view !== 'play' || !level) return;
  if (!playtest) {
    playtest = beginPlay(level.game, level.number);
    setChildren(
      byId('level-messages'),
      ...level.game.levels[work.level].messages.map((text) => html('blockquote', {}, text)),
    );
  }
  const { options } = level.game;
  showBoard(playtest);
  showBanner(playtest);
  showScrubber(playtest);
  showQuestions(playtest, watchSolution);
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
  listenToPlayMouse(picture, inSight);
  startQuestions(inSight);
  onClick('play-undo', () => playtest?.press('z'));
  onClick('play-restart', restart);
  onClick('source-beside', () => prefer({ sourceBesidePlay: !preferences.sourceBesidePlay }));
  startStepper();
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
  byId('view-play').addEventListener('click', (event) => {
    const isForSource = event.composedPath().includes(byId('source-pane'));
    if (event.detail && !isForSource) byId('play-stage').focus();
  });
  addEventListener('keydown', (event) => {
    const step = { ',': -1, '.': 1 }[event.key];
    if (step && inSight() && !isTyping(event)) scrubTo((playtest?.scrubbed ?? 0) + step);
  });
  watch(show);
}
