/** A whole game: its title, then each level with the messages before it, then the closing ones. */
import { changed } from '../core/changes.js';
import { Playtest } from '../core/playtest.js';
import { playSound } from '../sound/speaker.js';
import { saveProgress, startOf } from './progress.js';

/** @import { Game } from '../core/game.js' */
/** @import { Place } from './progress.js' */

/** The original shows a won level for this long. */
const WON_MS = 500;

export class Session {
  /** There is none at the title. @type {Place | undefined} */
  place;
  /** @type {Playtest | undefined} */
  playtest;
  /** Those between levels that are still to be read. @type {string[]} */
  #messages = [];
  #winTimer = 0;

  /** @param {Game} game */
  constructor(game) {
    this.game = game;
  }

  /** @returns {string | undefined} */
  get message() {
    return this.#messages[0] ?? this.playtest?.messages[0];
  }

  #leaveLevel() {
    clearTimeout(this.#winTimer);
    this.#winTimer = 0;
    this.playtest?.end();
    this.playtest = this.place = undefined;
    this.#messages = [];
    changed();
  }

  showTitle(sound = 'titlescreen') {
    this.#leaveLevel();
    playSound(this.game.sounds[sound]);
  }

  /** @param {Place} place */
  goTo(place) {
    const { game } = this;
    this.#leaveLevel();
    saveProgress(game, (this.place = place));
    if (!place.moves) this.#messages = game.levels[place.level]?.messages ?? game.closing_messages;
    this.#goOn(place);
  }

  /** @param {Place} place */
  #goOn({ level, seed, moves }) {
    const { game } = this;
    if (this.#messages.length) playSound(game.sounds.showmessage);
    else if (level >= game.levels.length) this.showTitle('endgame');
    else this.playtest = new Playtest(game, level + 1, { seed, moves, waitsForKey: false });
    changed();
  }

  closeMessage() {
    if (!this.#messages.length || !this.place) return this.playtest?.press('x');
    this.#messages = this.#messages.slice(1);
    playSound(this.game.sounds.closemessage);
    return this.#goOn(this.place);
  }

  /** Follows what the last turn did. */
  update() {
    const { game, place, playtest } = this;
    if (!place || !playtest?.frame || this.#winTimer) return;
    const moves = playtest.moves.slice(0, playtest.checkpoint);
    if (moves !== place.moves) saveProgress(game, (this.place = { ...place, moves }));
    if (!playtest.frame.won || playtest.messages.length) return;
    const next = startOf(place.level + 1);
    saveProgress(game, next);
    playtest.end();
    this.#winTimer = setTimeout(() => this.goTo(next), WON_MS);
  }
}
