/** One level being played. The server runs every turn; this paces them, and keeps what they did. */
import { ApiError, call, messageOf, stream } from './api.js';
import { changed } from './changes.js';
import { movesIn } from './moves.js';
import { playSound } from '../sound/speaker.js';

/** @import { Game } from './game.js' */
/** @import { Firing, Frame, Hint } from './types.js' */

/**
 * @typedef {object} Turn
 * @property {number} number 0 for the level's start.
 * @property {string} move
 * @property {Firing[]} firings
 * @property {number} firingCount With those that were too many to list.
 */

const TURNS_KEPT = 30;
const FIRINGS_KEPT = 2000;
const MOVES_QUEUED = 32;
const HINT_SECONDS = 10;

export class Playtest {
  /** @type {Frame | undefined} */
  frame;
  moves = '';
  /** How much of `moves` reaches the latest checkpoint. */
  checkpoint = 0;
  /** Whether `moves` lead here from the start, as they do until it comes back from a `link`. */
  canReplay = true;
  /** The latest first. @type {Turn[]} */
  turns = [];
  /** Waiting to be read. @type {string[]} */
  messages = [];
  /** @type {Hint | 'thinking' | undefined} */
  hint;
  error = '';
  /** The clock of a real-time game waits for the first key. */
  isPaused = true;
  /** How far into the solution this is, if it was reached by the scrubber. @type {number | undefined} */
  scrubbed;

  #id = 0;
  #timer = 0;
  #queued = 0;
  #queue = Promise.resolve();
  #hinting = new AbortController();
  #tickAt = 0;
  #isOver = false;
  /** @type {{moves: string, frames: Frame[]} | undefined} */
  #trace;

  /**
   * @param {Game} game
   * @param {number} level From 1.
   * @param {{seed?: string, moves?: string, waitsForKey?: boolean}} [start] `moves` are made at once.
   */
  constructor(game, level, { seed, moves = '', waitsForKey = true } = {}) {
    this.game = game;
    this.place = { text: game.text, level, seed };
    this.waitsForKey = waitsForKey;
    this.restart(moves);
  }

  /** By a win, or by a rule that leaves the level. */
  get hasEnded() {
    return !!(this.frame?.won || this.frame?.exit);
  }

  /** From a level that a `link` led to. */
  comeBack() {
    this.canReplay = false;
    this.frame &&= { ...this.frame, exit: undefined };
    return this.#inTurn(() => this.#send('return'));
  }

  /** @param {() => Promise<void>} job */
  #inTurn(job) {
    this.#queued++;
    this.#queue = this.#queue.then(async () => {
      this.error = '';
      if (!this.#isOver) await job().catch((error) => this.#fail(error));
      this.#queued--;
      this.#schedule();
      changed();
    });
    return this.#queue;
  }

  /** @param {unknown} error */
  #fail(error) {
    this.error = messageOf(error);
    this.#id = 0;
    /* The server takes back a move that fails, and the next starts from before it. */
    if (this.frame?.busy) this.moves = movesIn(this.moves).slice(0, -1).join('');
  }

  #schedule() {
    const { again_interval: again, realtime_interval: tick } = {
      ...this.game.options,
      ...this.frame?.options,
    };
    clearTimeout(this.#timer);
    if (this.#isOver || this.#queued || this.error || this.messages.length || !this.#id) return;
    if (this.frame?.busy) {
      this.#timer = setTimeout(() => this.#inTurn(() => this.#send('again')), 1000 * again);
    } else if (tick && !this.isPaused && !this.hasEnded) {
      this.#timer = setTimeout(() => {
        this.#tickAt = performance.now() + 1000 * tick;
        this.#inTurn(() => this.#send('t'));
      }, this.#tickAt - performance.now());
    }
  }

  /** @param {string} move @param {{play: number, moves: string, checkpoint: number, frame: Frame}} reply */
  #show(move, { play, moves, checkpoint, frame }) {
    if (this.#isOver) return;
    Object.assign(this, { moves, checkpoint, frame, scrubbed: undefined });
    this.#id = play;
    const last = this.turns[0];
    if (move === 'again' && last) {
      const firings = [...last.firings, ...frame.firings].slice(0, FIRINGS_KEPT);
      this.turns = this.turns.with(0, {
        ...last,
        firings,
        firingCount: last.firingCount + frame.firing_count,
      });
    } else if (move !== 't' || frame.firing_count) {
      this.turns = [
        turnOf(movesIn(moves).length, move, frame),
        ...this.turns.slice(0, TURNS_KEPT - 1),
      ];
    }
    frame.sounds.forEach(playSound);
    this.messages = [...this.messages, ...frame.messages];
    if (frame.messages.length) playSound(this.game.sounds.showmessage);
  }

  /** @param {string} move @returns {Promise<void>} */
  async #send(move) {
    const isIgnored =
      this.hasEnded || (this.#id && this.frame?.busy && /^([udlrxt]$|[[{])/.test(move));
    if (isIgnored) return;
    this.#id ||= (await call('play', { ...this.place, moves: this.moves })).play;
    try {
      this.#show(move, await call('move', { play: this.#id, move }));
    } catch (error) {
      if (!(error instanceof ApiError && error.status === 410)) throw error;
      this.#id = 0;
      await this.#send(move);
    }
  }

  #dropHint() {
    this.#hinting.abort();
    this.hint = undefined;
  }

  /** From the very start, whatever checkpoints and `norestart` say. */
  restart(moves = '') {
    this.#dropHint();
    return this.#inTurn(async () => {
      Object.assign(this, { moves: '', turns: [], messages: [], isPaused: this.waitsForKey });
      this.#show('', await call('play', { ...this.place, moves }));
    });
  }

  /** @param {string} move One of "udlrxzs", or a mouse move. */
  press(move) {
    const { options, sounds } = this.game;
    if (this.messages.length) {
      if (move !== 'x') return;
      this.messages = this.messages.slice(1);
      playSound(sounds.closemessage);
      this.#schedule();
      changed();
    } else if (this.hasEnded) {
      if (move === 's') this.restart();
    } else if (
      this.#queued < MOVES_QUEUED &&
      !(move === 'x' && options.noaction) &&
      !(options.nokeyboard && 'udlrx'.includes(move))
    ) {
      this.#dropHint();
      this.isPaused = false;
      this.#inTurn(() => this.#send(move));
    }
  }

  /** As a held key does. It never gets ahead of the server. @param {string} move */
  repeat(move) {
    if (!this.#queued) this.press(move);
  }

  pause() {
    this.isPaused = true;
    this.#schedule();
    changed();
  }

  /** Shows the position after some of a solution's moves. Play can go on from there. @param {string} moves @param {number} count */
  scrub(moves, count) {
    this.#dropHint();
    return this.#inTurn(async () => {
      if (this.#trace?.moves !== moves)
        this.#trace = { moves, ...(await call('trace', { ...this.place, moves })) };
      const list = movesIn(moves);
      const frames = this.#trace?.frames ?? [];
      const turns = frames
        .slice(0, count + 1)
        .map((frame, i) => turnOf(i, list[i - 1] ?? '', frame));
      this.#id = 0;
      Object.assign(this, {
        frame: frames[count],
        moves: list.slice(0, count).join(''),
        scrubbed: count,
        messages: [],
        isPaused: true,
      });
      this.turns = turns.slice(-TURNS_KEPT).reverse();
    });
  }

  askForHint() {
    this.#dropHint();
    const { signal } = (this.#hinting = new AbortController());
    this.hint = 'thinking';
    this.pause();
    /* It waits for the moves before it, but later moves do not wait for it. */
    this.#queue.then(async () => {
      const args = { ...this.place, moves: this.moves, seconds: HINT_SECONDS };
      await stream('hint', args, signal, (hint) => (this.hint = hint)).catch((error) => {
        this.hint = { verdict: 'unknown', reason: messageOf(error), moves: '', undos: 0 };
      });
      changed();
    });
  }

  end() {
    this.#isOver = true;
    this.#dropHint();
    clearTimeout(this.#timer);
  }
}

/** @param {number} number @param {string} move @param {Frame} frame @returns {Turn} */
function turnOf(number, move, frame) {
  return { number, move, firings: frame.firings, firingCount: frame.firing_count };
}
