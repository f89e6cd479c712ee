/** A swipe moves, and moves again as it goes on. */

/** In CSS pixels. The first step is short, to feel quick; the next are long, so that one flick is one move. */
const FIRST_STEP = 24;
const NEXT_STEP = 120;

/** @param {HTMLElement} area @param {(move: string) => void} onMove @param {(event: PointerEvent) => void} onTap */
export function listenToTouch(area, onMove, onTap) {
  /** @type {{x: number, y: number, hasMoved: boolean} | undefined} */
  let from;
  area.addEventListener('pointerdown', ({ clientX: x, clientY: y, isPrimary, pointerType }) => {
    from = isPrimary && pointerType !== 'mouse' ? { x, y, hasMoved: false } : undefined;
  });
  area.addEventListener('pointermove', ({ clientX: x, clientY: y }) => {
    if (!from) return;
    const [dx, dy] = [x - from.x, y - from.y];
    if (Math.hypot(dx, dy) < (from.hasMoved ? NEXT_STEP : FIRST_STEP)) return;
    from = { x, y, hasMoved: true };
    onMove(Math.abs(dx) > Math.abs(dy) ? (dx > 0 ? 'r' : 'l') : dy > 0 ? 'd' : 'u');
  });
  area.addEventListener('pointerup', (event) => {
    if (from && !from.hasMoved) onTap(event);
    from = undefined;
  });
  area.addEventListener('pointercancel', () => (from = undefined));
}
