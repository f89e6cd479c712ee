/** A game's objects: how they stack in a cell, and what they look like. */
import { commonest, namesIn } from './grid.js';

/** @import { Grid } from './grid.js' */
/** @import { GameDescription } from './types.js' */

/**
 * Tags for the objects that cannot be told by their looks: those with no dot, and those drawn just
 * like the background or like an earlier object.
 * @param {GameDescription['objects']} objects @param {string} background
 */
function tagsFor(objects, background) {
  const GOLDEN_ANGLE = 137.5; /* However many hues it steps through, they stay apart. */
  const looks = new Set([objects.find(({ name }) => name === background)?.sprite.join()]);
  /** @type {Map<string, {letters: string, colour: string}>} */
  const tags = new Map();
  const taken = new Set();
  for (const { name, label, sprite } of objects) {
    const isTellable = sprite.some((dot) => dot >= 0) && !looks.has(sprite.join());
    looks.add(sprite.join());
    if (isTellable || name === background) continue;
    const [first, ...rest] = label;
    const seconds = [...rest.filter((letter) => /[\p{Lu}\d]/u.test(letter)).reverse(), ...rest];
    const pairs = seconds.map((second) => first.toUpperCase() + second);
    const letters = pairs.find((pair) => !taken.has(pair)) ?? pairs[0] ?? first;
    taken.add(letters);
    tags.set(name, { letters, colour: `hsl(${(40 + GOLDEN_ANGLE * tags.size) % 360} 90% 72%)` });
  }
  return tags;
}

export class Tileset {
  /** @type {Map<string, number[]>} */
  #dots = new Map();

  /** @param {GameDescription} game */
  constructor({ objects, background, options, sprite_width: across, sprite_height: down }) {
    /** The dots of a cell. */
    this.size = { across, down };
    this.objects = new Map(objects.map((object, order) => [object.name, { ...object, order }]));
    this.background = background ?? '';
    this.backdrop = Math.max(0, options.background_color);
    this.tags = tagsFor(objects, this.background);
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
      dots = new Array(this.size.across * this.size.down).fill(this.backdrop);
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
    const { across, down } = this.size;
    const image = new ImageData(grid.width * across, grid.height * down);
    const pixels = new DataView(image.data.buffer);
    grid.tiles.forEach((tile, cell) => {
      const corner =
        down * Math.floor(cell / grid.width) * image.width + across * (cell % grid.width);
      this.#dotsOf(tile).forEach((colour, dot) => {
        const pixel = corner + Math.floor(dot / across) * image.width + (dot % across);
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
