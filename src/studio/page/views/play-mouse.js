/** Clicks and drags on the board, for the games of the forks that take them. */

/** @import { Playtest } from '../core/playtest.js' */
/** @import { Picture } from './picture.js' */

/** The cell of the level under the pointer, as "X,Y". @param {Picture} picture @param {Playtest} playtest @param {MouseEvent} event */
export function cellUnder(picture, { frame }, event) {
  if (!frame) return undefined;
  const { view, board } = frame;
  const { x, y } = picture.cellAt(event);
  const isInView = x >= 0 && y >= 0 && x < view.width && y < view.height;
  const isInLevel = board.rows[view.y + y]?.[view.x + x] !== undefined;
  return isInView && isInLevel ? `${view.x + x},${view.y + y}` : undefined;
}

/**
 * @param {Picture} picture @param {() => Playtest | undefined} inSight
 * @param {boolean} [leavesTaps] To somebody who tells them from swipes.
 */
export function listenToPlayMouse(picture, inSight, leavesTaps = false) {
  const { canvas } = picture;
  /** @type {{playtest: Playtest, cell: string, close: string} | undefined} */
  let drag;
  canvas.addEventListener(
    'contextmenu',
    (event) => inSight()?.game.takes_clicks && event.preventDefault(),
  );
  canvas.addEventListener('pointerdown', (event) => {
    const playtest = inSight();
    const cell = playtest?.game.takes_clicks && cellUnder(picture, playtest, event);
    if (!playtest || !cell || drag || event.button === 1) return;
    const [open, close] = event.button === 2 ? '{}' : '[]';
    if (playtest.game.takes_drags) {
      drag = { playtest, cell, close };
      canvas.setPointerCapture(event.pointerId);
      playtest.press(`${open}${cell}>`);
    } else if (!leavesTaps || event.pointerType === 'mouse') {
      playtest.press(open + cell + close);
    }
  });
  canvas.addEventListener('pointermove', (event) => {
    const cell = drag && cellUnder(picture, drag.playtest, event);
    if (!drag || !cell || cell === drag.cell) return;
    drag.cell = cell;
    drag.playtest.press(`<${cell}>`);
  });
  /* On the window, since the board may be hidden by then. */
  for (const type of ['pointerup', 'pointercancel']) {
    addEventListener(type, () => {
      drag?.playtest.press(`<${drag.cell}${drag.close}`);
      drag = undefined;
    });
  }
}
