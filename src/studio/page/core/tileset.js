/** A game's objects: how they stack in a cell, and what they look like. */
import { commonest, namesIn } from './grid.js';

/** @import { Grid } from './grid.js' */
/** @import { GameDescription } from './types.js' */

export const DOTS = 5;

export class Tileset {
  /** @type {Map<string, number[]>} */
  #dots = new Map();

  /** @param {GameDescription} game */
  constructor({ objects, background, options }) {
    this.objects = new Map(objects.map((object, order) => [object.name, { ...object, order }]));
    this.background = background ?? '';
    this.backdrop = Math.max(0, options.background_color);
  }

  /** @param {string} name */
  #layerOf(name) {
    return this.objects.get(name)?.layer;
  }

  /** @param {string} name */
  isBackground(name) {
    return this.#layerOf(name) === this.#layerOf(this.background);
  }

  /** @param {string} name */
  labelOf(name) {
    return this.objects.get(name)?.label ?? name;
  }

  /** Without the background, unless there is nothing else. @param {string} tile */
  describe(tile) {
    const names = namesIn(tile);
    const front = names.filter((name) => !this.isBackground(name));
    return (front.length ? front : names).map((name) => this.labelOf(name)).join(' + ');
  }

  /** Each object takes the place of the one on its layer. @param {string} tile @param {string[]} names */
  add(tile, names) {
    const byLayer = new Map(
      [...namesIn(tile), ...names].map((name) => [this.#layerOf(name), name]),
    );
    const orderOf = (/** @type {string} */ name) => this.objects.get(name)?.order ?? 0;
    return [...byLayer.values()].sort((a, b) => orderOf(a) - orderOf(b)).join(' ');
  }

  /** Only its background. @param {string} tile */
  bare(tile) {
    return namesIn(tile).find((name) => this.isBackground(name)) ?? this.background;
  }

  /** The usual empty cell of a level. @param {Grid} grid */
  floorOf(grid) {
    return commonest(grid.tiles.map((tile) => this.bare(tile)));
  }

  /** @param {string} tile */
  #dotsOf(tile) {
    let dots = this.#dots.get(tile);
    if (!dots) {
      dots = new Array(DOTS * DOTS).fill(this.backdrop);
      for (const name of namesIn(tile)) {
        const sprite = this.objects.get(name)?.sprite;
        dots = dots.map((under, i) => (sprite && sprite[i] >= 0 ? sprite[i] : under));
      }
      this.#dots.set(tile, dots);
    }
    return dots;
  }

  /** A canvas with a pixel for each dot. @param {Grid} grid */
  draw(grid) {
    const image = new ImageData(grid.width * DOTS, grid.height * DOTS);
    const pixels = new DataView(image.data.buffer);
    grid.tiles.forEach((tile, cell) => {
      const corner = DOTS * (Math.floor(cell / grid.width) * image.width + (cell % grid.width));
      this.#dotsOf(tile).forEach((colour, dot) => {
        const pixel = corner + Math.floor(dot / DOTS) * image.width + (dot % DOTS);
        pixels.setUint32(4 * pixel, colour * 256 + 255);
      });
    });
    const canvas = document.createElement('canvas');
    canvas.width = image.width;
    canvas.height = image.height;
    canvas.getContext('2d')?.putImageData(image, 0, 0);
    return canvas;
  }
}
