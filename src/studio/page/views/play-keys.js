/** The reference's keys, which repeat at the game's own pace. */
import { isTyping } from '../core/dom.js';
import { chordOf } from './keys.js';

/** @import { Playtest } from '../core/playtest.js' */

const KEYS_BY_MOVE = {
  u: ['ArrowUp', 'W'],
  d: ['ArrowDown', 'S'],
  l: ['ArrowLeft', 'A'],
  r: ['ArrowRight', 'D'],
  x: ['X', 'C', ' ', 'Enter'],
  z: ['Z', 'U', 'Ctrl+Z'],
  s: ['R'],
};

/** @param {KeyboardEvent} event @param {boolean} isInDialog */
function moveFor(event, isInDialog) {
  const chord = chordOf(event);
  const { target } = event;
  /* Somebody who has come to a control by the Tab key means to use it. */
  const isForControl =
    target instanceof Element && target.matches(':is(button, a, input):focus-visible');
  const isForField = isInDialog ? target instanceof HTMLInputElement : isTyping(event);
  if (isForField || (isForControl && /^( |Enter)$/.test(chord))) return undefined;
  return Object.entries(KEYS_BY_MOVE).find(([, keys]) => keys.includes(chord))?.[0];
}

/** @param {() => Playtest | undefined} inSight @param {{isInDialog?: boolean, onMove?: () => void}} [options] */
export function listenToPlayKeys(inSight, { isInDialog = false, onMove } = {}) {
  let timer = 0;
  let heldKey = '';
  let last = { move: '', at: 0 };
  const release = () => clearInterval(timer);

  addEventListener('keydown', (event) => {
    const playtest = inSight();
    const move = playtest && moveFor(event, isInDialog);
    if (!playtest || !move) return;
    event.preventDefault();
    onMove?.();
    const { options } = playtest.game;
    const pause = 1000 * options.key_repeat_interval;
    const isTooSoon =
      options.throttle_movement &&
      'udlr'.includes(move) &&
      move === last.move &&
      event.timeStamp - last.at < pause;
    if (event.repeat) return;
    if (!isTooSoon) {
      last = { move, at: event.timeStamp };
      playtest.press(move);
    }
    release();
    heldKey = event.code;
    if (move === 's' || (move === 'x' && options.norepeat_action) || event.metaKey) return;
    timer = setInterval(
      () =>
        inSight() === playtest && !playtest.messages.length ? playtest.repeat(move) : release(),
      pause,
    );
  });
  addEventListener('keyup', (event) => event.code === heldKey && release());
  addEventListener('blur', release);
}
