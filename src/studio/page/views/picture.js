/** A board on a canvas, as large as fits. Each dot is a whole number of the screen's pixels. */
import { html } from '../core/dom.js';
import { Grid } from '../core/grid.js';

/** @import { Tileset } from '../core/tileset.js' */
/** @import { Area, Frame, Point } from '../core/types.js' */

/** @typedef {(pen: CanvasRenderingContext2D, cell: number) => void} Overlay `cell` is in pixels. */

const LARGEST_FITTED_CELL = 80;
const LARGEST_SIDE = 8192;

/** @param {NonNullable<Frame['picture']>} picture */
function unpack({ width, height, runs }) {
  const image = new ImageData(width, height);
  const pixels = new DataView(image.data.buffer);
  for (let run = 0, pixel = 0; run < runs.length; run += 2)
    for (const end = pixel + runs[run]; pixel < end; pixel++)
      pixels.setUint32(4 * pixel, runs[run + 1] * 256 + 255);
  const canvas = html('canvas', { width, height });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

export class Picture {
  canvas = html('canvas');
  /** Pixels for a dot; 0 to fit. */
  zoom = 0;
  scale = 1;
  #cell = { width: 1, height: 1 };
  #room = { width: 0, height: 0 };
  /** @type {{tileset: Tileset, grid: Grid, dots?: HTMLCanvasElement} | undefined} */
  #shown;
  /** @type {Overlay | undefined} */
  #overlay;

  /** @param {HTMLElement} frame Its size must not depend on what it holds. */
  constructor(frame, largestCell = LARGEST_FITTED_CELL) {
    this.largestCell = largestCell;
    frame.append(this.canvas);
    new ResizeObserver(([{ contentRect }]) => {
      this.#room = contentRect;
      this.draw();
    }).observe(frame);
  }

  /** @param {Tileset} tileset @param {Grid | undefined} grid @param {Overlay} [overlay] */
  show(tileset, grid, overlay) {
    const isSame = this.#shown?.tileset === tileset && this.#shown.grid.key === grid?.key;
    if (isSame && !overlay && !this.#overlay) return;
    if (!isSame) this.#shown = grid && { tileset, grid };
    this.#overlay = overlay;
    this.draw();
  }

  /** What the camera sees. @param {Tileset} tileset @param {Frame | undefined} frame @param {Overlay} [overlay] */
  showFrame(tileset, frame, overlay) {
    const grid = frame && Grid.fromBoard(frame.board).cropped(frame.view);
    if (grid && frame.picture) {
      this.#shown = { tileset, grid, dots: unpack(frame.picture) };
      this.#overlay = overlay;
      this.draw();
    } else {
      this.show(tileset, grid, overlay);
    }
  }

  draw() {
    const { canvas } = this;
    canvas.hidden = !this.#shown;
    if (!this.#shown || !this.#room.width) return;
    const dots = (this.#shown.dots ??= this.#shown.tileset.draw(this.#shown.grid));
    const { grid } = this.#shown;
    const [across, down] = [dots.width / grid.width, dots.height / grid.height];
    const fit =
      devicePixelRatio *
      Math.min(
        this.#room.width / dots.width,
        this.#room.height / dots.height,
        this.largestCell / Math.max(across, down),
      );
    const wanted = Math.min(this.zoom || fit, LARGEST_SIDE / Math.max(dots.width, dots.height));
    this.scale = wanted < 1 ? wanted : Math.floor(wanted);
    canvas.width = Math.max(1, dots.width * this.scale);
    canvas.height = Math.max(1, dots.height * this.scale);
    canvas.style.width = `${canvas.width / devicePixelRatio}px`;
    canvas.style.height = `${canvas.height / devicePixelRatio}px`;
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    pen.imageSmoothingEnabled = this.scale < 1;
    pen.drawImage(dots, 0, 0, canvas.width, canvas.height);
    this.#cell = { width: across * this.scale, height: down * this.scale };
    /* An overlay draws as if cells were square. */
    pen.scale(1, down / across);
    this.#overlay?.(pen, this.#cell.width);
  }

  /** It may be outside the board. @param {MouseEvent} event @returns {Point} */
  cellAt({ clientX, clientY }) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return {
      x: Math.floor(((clientX - left) * devicePixelRatio) / this.#cell.width),
      y: Math.floor(((clientY - top) * devicePixelRatio) / this.#cell.height),
    };
  }
}

/**
 * A line in two colours, which shows on any sprite.
 * @param {CanvasRenderingContext2D} pen @param {number} cell @param {Point | Area} area @param {string} colour
 */
export function outline(pen, cell, area, colour) {
  const { x, y, width, height } = { width: 1, height: 1, ...area };
  const thickness = Math.max(1, Math.round(Math.min(2 * devicePixelRatio, cell / 10)));
  /** @param {string} style @param {number} inset @param {number} lineWidth */
  const stroke = (style, inset, lineWidth) => {
    Object.assign(pen, { strokeStyle: style, lineWidth });
    const margin = inset + lineWidth / 2;
    pen.strokeRect(
      x * cell + margin,
      y * cell + margin,
      width * cell - 2 * margin,
      height * cell - 2 * margin,
    );
  };
  if (cell >= 15) stroke('#000a', thickness, 1);
  stroke(colour, 0, thickness);
}

/** Small, so that a much changed level can still be read. @param {CanvasRenderingContext2D} pen @param {number} cell @param {Point[]} cells */
export function markCorners(pen, cell, cells) {
  const side = Math.max(3, Math.round(cell * 0.3));
  pen.fillStyle = '#ff5fb8';
  pen.beginPath();
  for (const { x, y } of cells) {
    pen.moveTo(x * cell, y * cell);
    pen.lineTo(x * cell + side, y * cell);
    pen.lineTo(x * cell, y * cell + side);
  }
  pen.fill();
}

/** @param {CanvasRenderingContext2D} pen @param {number} cell @param {Point[]} cells */
export function frost(pen, cell, cells) {
  Object.assign(pen, {
    fillStyle: '#5ac8ff59',
    strokeStyle: '#e6f7ffcc',
    lineWidth: devicePixelRatio,
  });
  pen.beginPath();
  for (const { x, y } of cells) {
    pen.fillRect(x * cell, y * cell, cell, cell);
    for (const [from, to] of [
      [0, 0.5],
      [0, 1],
      [0.5, 1],
    ]) {
      pen.moveTo((x + from) * cell, (y + to) * cell);
      pen.lineTo((x + to) * cell, (y + from) * cell);
    }
  }
  pen.stroke();
}
