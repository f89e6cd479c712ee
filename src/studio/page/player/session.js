/** A whole game: its title, and then its screens, each of which is a message or a level. */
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
  /** Levels that were left by a `link`, and wait for its level to be won. @type {{place: Place, playtest: Playtest}[]} */
  #linkedFrom = [];
  #winTimer = 0;

  /** @param {Game} game */
  constructor(game) {
    this.game = game;
  }

  /** @returns {string | undefined} */
  get message() {
    return (
      this.place && (this.game.screens[this.place.screen].message ?? this.playtest?.messages[0])
    );
  }

  #leaveScreen() {
    clearTimeout(this.#winTimer);
    this.#winTimer = 0;
    this.playtest?.end();
    this.playtest = this.place = undefined;
    changed();
  }

  showTitle(sound = 'titlescreen') {
    this.#leaveScreen();
    this.#linkedFrom = [];
    playSound(this.game.sounds[sound]);
  }

  /** Behind a link the progress stays that of the level which was left. @param {Place} place */
  #save(place) {
    if (!this.#linkedFrom.length) saveProgress(this.game, place);
  }

  /** @param {Place} place */
  goTo(place) {
    const { game } = this;
    const screen = game.screens[place.screen];
    this.#save(place);
    if (!screen) return this.showTitle('endgame');
    this.#leaveScreen();
    this.place = place;
    if (!screen.level) return playSound(game.sounds.showmessage);
    this.playtest = new Playtest(game, screen.level, { ...place, waitsForKey: false });
    return undefined;
  }

  /** @param {Place} place */
  #after(place) {
    return startOf(this.game.screens[place.screen].next);
  }

  closeMessage() {
    if (this.playtest || !this.place) return this.playtest?.press('x');
    playSound(this.game.sounds.closemessage);
    return this.goTo(this.#after(this.place));
  }

  /** @param {Place} place @param {Playtest} playtest */
  #win(place, playtest) {
    const next = this.#after(place);
    this.#save(next);
    playtest.end();
    this.#winTimer = setTimeout(() => {
      const origin = this.#linkedFrom.pop();
      if (!origin) return this.goTo(next);
      this.#leaveScreen();
      Object.assign(this, origin);
      return origin.playtest.comeBack();
    }, WON_MS);
  }

  /** Follows what the last turn did. */
  update() {
    const { place, playtest } = this;
    if (!place || !playtest?.frame || this.#winTimer) return;
    const { won, exit, exit_screen: screen = 0 } = playtest.frame;
    const moves = playtest.moves.slice(0, playtest.checkpoint);
    if (moves !== place.moves && playtest.canReplay) this.#save((this.place = { ...place, moves }));
    if (playtest.messages.length) return;
    if (exit === 'link') {
      this.#linkedFrom.push({ place, playtest });
      this.playtest = undefined;
    }
    if (exit === 'quit') this.showTitle();
    else if (exit) this.goTo(startOf(screen));
    else if (won) this.#win(place, playtest);
  }
}
