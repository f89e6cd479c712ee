/** What a designer needs to see on a board, and a player does not. */
import { namesIn, pointsIn } from '../core/grid.js';

/** @import { Grid } from '../core/grid.js' */
/** @import { Tileset } from '../core/tileset.js' */
/** @import { Movement } from '../core/types.js' */

const SMALLEST_LETTERED_CELL = 20;
const TAGS_IN_A_CELL = 4;

/**
 * A coloured tag for each object that cannot be told by its looks.
 * @param {CanvasRenderingContext2D} pen @param {number} cell @param {Tileset} tileset @param {Grid} grid
 */
export function drawTags(pen, cell, tileset, grid) {
  if (!tileset.tags.size) return;
  const [width, height] = [Math.floor(cell / 2), Math.max(2, Math.round(cell * 0.38))];
  Object.assign(pen, { textAlign: 'center', textBaseline: 'middle' });
  pen.font = `600 ${Math.round(height * 0.85)}px system-ui, sans-serif`;
  for (const { x, y } of pointsIn(grid.area)) {
    const tags = namesIn(grid.at(x, y)).flatMap((name) => tileset.tags.get(name) ?? []);
    tags.slice(-TAGS_IN_A_CELL).forEach(({ letters, colour }, i) => {
      const left = x * cell + 1 + (i % 2) * width;
      const top = y * cell + (i < 2 ? cell - height : 1);
      pen.fillStyle = '#000';
      pen.fillRect(left - 1, top - 1, width + 1, height + 2);
      pen.fillStyle = colour;
      pen.fillRect(left, top, width - 1, height);
      pen.fillStyle = '#000';
      if (cell >= SMALLEST_LETTERED_CELL)
        pen.fillText(letters, left + width / 2, top + height * 0.56, width - 2);
    });
  }
}

/**
 * The edges of the screens of a `flickscreen` world.
 * @param {CanvasRenderingContext2D} pen @param {number} cell @param {{width: number, height: number}} screen
 */
export function drawScreens(pen, cell, screen) {
  const { width, height } = pen.canvas;
  const unit = Math.round(devicePixelRatio);
  for (const [colour, reach] of /** @type {const} */ ([
    ['#000c', 2 * unit],
    ['#5ac8ff', unit],
  ])) {
    pen.fillStyle = colour;
    for (let at = screen.width * cell; at < width; at += screen.width * cell)
      pen.fillRect(at - reach, 0, 2 * reach, height);
    for (let at = screen.height * cell; at < height; at += screen.height * cell)
      pen.fillRect(0, at - reach, width, 2 * reach);
  }
}

/** Quarter turns from pointing right. */
const QUARTERS = { right: 0, down: 1, left: 2, up: 3 };

/**
 * An arrowhead at the edge that each object is about to cross, and a dot for an action.
 * @param {CanvasRenderingContext2D} pen @param {number} cell @param {Movement[]} movements
 */
export function drawArrows(pen, cell, movements) {
  Object.assign(pen, { fillStyle: '#fff', strokeStyle: '#000', lineWidth: Math.max(1, cell / 24) });
  for (const { x, y, direction } of movements) {
    pen.save();
    pen.translate((x + 0.5) * cell, (y + 0.5) * cell);
    pen.beginPath();
    if (direction === 'action') {
      pen.arc(0, 0, cell / 7, 0, 2 * Math.PI);
    } else {
      pen.rotate((QUARTERS[direction] * Math.PI) / 2);
      pen.moveTo(0.56 * cell, 0);
      pen.lineTo(0.24 * cell, 0.22 * cell);
      pen.lineTo(0.24 * cell, -0.22 * cell);
      pen.closePath();
    }
    pen.fill();
    pen.stroke();
    pen.restore();
  }
}
