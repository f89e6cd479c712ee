/**
 * An exported game. It plays as the studio's playtest does, through the same routes, but with the
 * engine on the page's own thread: a turn is quick, and nothing here searches.
 */
import { call, messageOf, useTransport } from '../core/api.js';
import { changed, makeChangeTest, watch } from '../core/changes.js';
import { byId, html, onClick, setChildren, setText } from '../core/dom.js';
import { makeGame } from '../core/game.js';
import { prefer, preferences } from '../core/preferences.js';
import { playSound, useSoundScript } from '../sound/speaker.js';
import { startEngine } from '../transport/engine.js';
import { readReply } from '../transport/reply.js';
import { Picture } from '../views/picture.js';
import { listenToPlayKeys } from '../views/play-keys.js';
import { cellUnder, listenToPlayMouse } from '../views/play-mouse.js';
import { loadProgress, startOf } from './progress.js';
import { Session } from './session.js';
import { listenToTouch } from './touch.js';

/** @import { Game } from '../core/game.js' */

const ACTION_KEY = /^([xc ]|enter)$/i;

/** @param {string} id */
const included = (id) => byId(id).textContent ?? '';

/** It is in the page as gzip in base 64. */
async function startEmbeddedEngine() {
  const packed = Uint8Array.from(atob(included('engine.txt')), (byte) => byte.charCodeAt(0));
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'));
  const serve = await startEngine(
    await WebAssembly.compile(await new Response(unpacked).arrayBuffer()),
  );
  useTransport({
    async call(route, args) {
      let reply = { status: 500, line: '{"error": "The game is out of memory."}' };
      serve({
        route,
        body: JSON.stringify(args),
        mebibytes: 0,
        onLine: (status, line) => (reply = { status, line }),
        isAbandoned: () => false,
      });
      return readReply(reply.status, reply.line);
    },
    search() {
      throw new Error('An exported game has no solver.');
    },
  });
}

/** @param {Game} game */
function dressPage({ title, author, homepage, options, takes_clicks: takesClicks }) {
  for (const [name, colour] of Object.entries({
    '--back': options.background_color,
    '--text': options.text_color,
  })) {
    if (colour >= 0)
      document.documentElement.style.setProperty(name, `#${colour.toString(16).padStart(6, '0')}`);
  }
  setText(byId('title'), title || 'PuzzleScript game');
  setText(byId('author'), author && `by ${author}`);
  setText(byId('homepage'), homepage);
  /* Whatever the game says, the link leads to a web site and runs no script. */
  if (homepage)
    byId('homepage').setAttribute('href', homepage.replace(/^(?!https?:\/\/)/i, 'https://'));
  const help = [
    takesClicks && 'Click or tap the board',
    !options.nokeyboard && 'Arrow keys or a swipe to move',
    !options.nokeyboard && !options.noaction && (takesClicks ? 'X to act' : 'X or a tap to act'),
    [!options.noundo && 'Z to undo', !options.norestart && 'R to restart']
      .filter(Boolean)
      .join(', '),
  ];
  setText(byId('help'), help.filter(Boolean).join('\n'));
}

/** @param {Session} session @param {Picture} picture */
function watchSession(session, picture) {
  const { game } = session;
  const [isNewFrame, isNewScene] = [makeChangeTest(), makeChangeTest()];
  watch(() => {
    session.update();
    const { place, playtest, message } = session;
    const frame = playtest?.frame;
    byId('title-screen').hidden = !!place;
    byId('message-screen').hidden = message === undefined;
    byId('stage').hidden = !place || message !== undefined;
    byId('undo').hidden = byId('stage').hidden || !!game.options.noundo;
    byId('restart').hidden = byId('stage').hidden || !!game.options.norestart;
    byId('leave').hidden = !place;
    byId('mute').hidden = false;
    byId('mute').ariaPressed = String(preferences.muted);
    setText(byId('message'), message ?? '');
    setText(byId('trouble'), playtest?.error ?? '');
    setText(byId('status'), frame?.status ?? '');
    if (isNewFrame(frame)) picture.showFrame(game.tileset, frame);
    if (isNewScene(!place) && !place) {
      byId('continue').hidden = !loadProgress(game);
      byId(byId('continue').hidden ? 'new-game' : 'continue').focus();
    }
  });
}

/** @param {KeyboardEvent} event */
function onTitleKey(event) {
  const choices = [byId('continue'), byId('new-game')].filter(({ hidden }) => !hidden);
  const chosen = choices.find((button) => button === document.activeElement);
  if (/^(ArrowUp|w)$/i.test(event.key)) choices[0].focus();
  else if (/^(ArrowDown|s)$/i.test(event.key)) choices[choices.length - 1].focus();
  else if (ACTION_KEY.test(event.key) && (chosen || document.activeElement === document.body))
    (chosen ?? choices[0]).click();
  else return;
  event.preventDefault();
}

/** @param {Session} session @param {Picture} picture */
function listen(session, picture) {
  const { game } = session;
  /** @param {import('./progress.js').Place | undefined} place */
  const begin = (place) => {
    playSound(game.sounds.startgame);
    session.goTo(place ?? startOf(game.first_screen));
  };
  /* This comes first, so that a key which starts a level is not also a move in it. */
  addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === 'Escape') session.showTitle();
    if (session.place && session.message === undefined) return;
    event.stopImmediatePropagation();
    if (event.repeat) event.preventDefault();
    else if (!session.place) onTitleKey(event);
    else if (ACTION_KEY.test(event.key)) session.closeMessage();
  });
  listenToPlayKeys(() => session.playtest);
  listenToPlayMouse(picture, () => session.playtest, true);
  /** @param {PointerEvent} event */
  const tap = (event) => {
    const { playtest } = session;
    const cell = playtest && cellUnder(picture, playtest, event);
    if (!game.takes_clicks) playtest?.press('x');
    else if (cell) playtest?.press(`[${cell}]`);
  };
  if (!game.takes_drags) listenToTouch(byId('stage'), (move) => session.playtest?.press(move), tap);
  if (game.options.level_select) {
    const buttons = game.sections.map(({ name, screen }) =>
      html('button', { click: () => begin(startOf(screen)) }, name),
    );
    setChildren(byId('sections'), ...buttons);
  }
  onClick('new-game', () => begin(undefined));
  onClick('continue', () => begin(loadProgress(game)));
  /* A touch that opens a message may end in a click on it, which must not close it. */
  let isPressed = false;
  addEventListener('pointerdown', () => (isPressed = session.message !== undefined));
  onClick('message-screen', () => isPressed && session.closeMessage());
  onClick('undo', () => session.playtest?.press('z'));
  onClick('restart', () => session.playtest?.press('s'));
  onClick('leave', () => session.showTitle());
  onClick('mute', () => prefer({ muted: !preferences.muted }));
  /* After a click, Space must be the game's action, and not press that button again. */
  document
    .querySelector('footer')
    ?.addEventListener('mousedown', (event) => event.preventDefault());
}

async function start() {
  const text = Reflect.get(window, 'sourceCode');
  if (!text) throw new Error('This is the player alone. “pzs export” puts a game into it.');
  await startEmbeddedEngine();
  useSoundScript(URL.createObjectURL(new Blob([included('sound.txt')])));
  const { game: description, diagnostics } = await call('compile', { text });
  if (!description) throw new Error(`The game cannot run: ${diagnostics[0]?.message}.`);
  const session = new Session(makeGame(text, description));
  dressPage(session.game);
  const picture = new Picture(byId('stage'), Infinity);
  watchSession(session, picture);
  listen(session, picture);
  changed();
}

start().catch((error) => setText(byId('trouble'), messageOf(error)));
