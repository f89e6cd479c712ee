/** The old and the new solution of one level, side by side and move for move. */
import { call } from '../core/api.js';
import { baseline } from '../core/baseline.js';
import { changed, makeChangeTest } from '../core/changes.js';
import { byId, control, icon, onClick, setChildren, setText } from '../core/dom.js';
import { capitalised, verdictText } from '../core/format.js';
import { Grid } from '../core/grid.js';
import { movesIn } from '../core/moves.js';
import { steadyGame } from '../core/workspace.js';
import { Picture } from './picture.js';
import { badge } from './widgets.js';

/** @import { Comparison } from '../core/comparison.js' */
/** @import { Game } from '../core/game.js' */
/** @import { Frame, Solution } from '../core/types.js' */

const AUTOPLAY_MS = 180;

const scrubber = control('duel-scrubber');
let timer = 0;

class Side {
  /** @type {Frame[]} */
  frames = [];
  #wanted = {};
  #isNewPlay = makeChangeTest();
  #isNewCaption = makeChangeTest();
  #isNewPicture = makeChangeTest();

  /** @param {string} id */
  constructor(id) {
    this.picture = new Picture(byId(`${id}-stage`));
    this.caption = byId(`${id}-caption`);
  }

  /** @param {Game | undefined} game @param {number} level From 0. @param {string} moves */
  show(game, level, moves) {
    const grid = game?.levels[level]?.grid;
    if (this.#isNewPlay(game, level, moves)) {
      const wanted = (this.#wanted = {});
      this.frames = [];
      /* Without its frames, the level is shown as it is drawn. */
      if (grid)
        call('trace', { text: game.text, level: level + 1, moves })
          .then(({ frames }) => {
            if (wanted === this.#wanted) this.frames = frames;
            changed();
          })
          .catch(() => undefined);
    }
    const frame = this.frames[Math.min(scrubber.valueAsNumber, this.frames.length - 1)];
    if (game && this.#isNewPicture(frame, grid, game.tileset))
      this.picture.show(
        game.tileset,
        frame ? Grid.fromBoard(frame.board).cropped(frame.view) : grid,
      );
  }

  /** @param {Solution | undefined} solution @param {string} note */
  describe(solution, note) {
    if (!this.#isNewCaption(solution, note)) return;
    this.caption.title = capitalised(solution?.reason ?? '');
    setChildren(this.caption, solution && badge(solution.verdict, verdictText(solution)), note);
  }
}

const [before, after] = [new Side('before'), new Side('after')];
const [isNewLevel, isNewAutoplay] = [makeChangeTest(), makeChangeTest()];

function stop() {
  clearInterval(timer);
  timer = 0;
  changed();
}

function toggleAutoplay() {
  if (timer) return stop();
  if (scrubber.value === scrubber.max) scrubber.valueAsNumber = 0;
  timer = setInterval(() => {
    scrubber.stepUp();
    if (scrubber.value === scrubber.max) stop();
    changed();
  }, AUTOPLAY_MS);
  return changed();
}

/** @param {Comparison} comparison */
function noteOnNew({ fate, was, now, oldWins }) {
  if (!now) return 'solving';
  if (was?.verdict !== 'solvable' || fate === 'same' || oldWins === undefined) return '';
  if (now.verdict !== 'solvable' && !oldWins) return 'see where the old moves fail';
  return oldWins ? 'the old moves still win' : 'the old moves fail';
}

/** @param {Comparison | undefined} comparison undefined while it is out of sight. */
export function showDuel(comparison) {
  byId('duel').hidden = !comparison;
  if (isNewLevel(comparison?.level)) {
    scrubber.valueAsNumber = 0;
    stop();
  }
  if (!comparison) return;
  const { level, place, was, now } = comparison;
  const oldMoves = was?.moves ?? '';
  const newMoves = now?.verdict === 'solvable' ? now.moves : oldMoves;
  scrubber.max = String(Math.max(movesIn(oldMoves).length, movesIn(newMoves).length));
  scrubber.disabled = control('duel-autoplay').disabled = scrubber.max === '0';
  before.show(baseline.game, place, oldMoves);
  after.show(steadyGame(), level, newMoves);
  before.describe(was, place < 0 ? 'it has no such level' : was ? '' : 'solving');
  after.describe(now, noteOnNew(comparison));
  setText(byId('duel-count'), `${scrubber.value} / ${scrubber.max}`);
  if (isNewAutoplay(!timer)) setChildren(byId('duel-autoplay'), icon(timer ? 'pause' : 'play'));
}

export function startDuel() {
  onClick('duel-autoplay', toggleAutoplay);
  scrubber.addEventListener('input', stop);
}
