/** Buttons that make sounds, below the source. */
import { html, icon, setText } from '../core/dom.js';
import { hearSound } from '../sound/speaker.js';

/** @import { Editor } from 'codemirror' */

/** In the order of a seed's last digit. */
const FAMILIES = 'Coin Laser Explosion Power-up Hurt Jump Blip Push Any Bird'.split(' ');

/** For the gutter beside a line of SOUNDS. @param {number} seed */
export const soundButton = (seed) =>
  html(
    'button',
    { class: 'quiet', 'aria-label': `Play ${seed}`, tabindex: -1, click: () => hearSound(seed) },
    icon('play'),
  );

/** The bar of buttons. @param {Editor} editor */
export function soundMaker(editor) {
  let seed = 0;
  const insert = () => {
    editor.replaceSelection(String(seed));
    editor.focus();
  };
  const again = html('button', {
    id: 'made-sound',
    title: 'Play it again',
    click: () => hearSound(seed),
  });
  const made = html(
    'div',
    { class: 'group', hidden: true },
    again,
    html('button', { click: insert }, 'Insert'),
  );
  /** @param {number} family */
  const make = (family) => {
    seed = 100 * (1 + Math.floor(Math.random() * 999_999)) + family;
    setText(again, String(seed));
    made.hidden = false;
    hearSound(seed);
  };
  return html(
    'div',
    { class: 'sound-maker', role: 'group', 'aria-label': 'Make a sound' },
    html('span', { class: 'note' }, 'Make a sound'),
    ...FAMILIES.map((name, i) => html('button', { class: 'quiet', click: () => make(i) }, name)),
    made,
  );
}
