/** What there is to paint with. */
import { changed, makeChangeTest, watch } from '../core/changes.js';
import { byId, html, setChildren, setText } from '../core/dom.js';
import { Grid, namesIn } from '../core/grid.js';
import { gridOf, work } from '../core/workspace.js';

/** @import { Game } from '../core/game.js' */

/**
 * @typedef {object} Brush
 * @property {string} tile
 * @property {boolean} adds To what the cell has; else it replaces all but the background.
 */

/** @type {Brush} */
export let brush = { tile: '', adds: false };

/** @type {{brush: Brush, button: HTMLElement}[]} */
let swatches = [];
let onChoice = () => {};

/** @param {Brush} chosen */
export function chooseBrush(chosen) {
  brush = chosen;
  onChoice();
  changed();
}

/** @param {Brush} other */
const isChosen = (other) => other.tile === brush.tile && other.adds === brush.adds;

/** @param {number} step */
export function stepBrush(step) {
  const place = swatches.findIndex((swatch) => isChosen(swatch.brush));
  const next = swatches.at((place + step) % swatches.length);
  next?.button.scrollIntoView({ block: 'nearest' });
  if (next) chooseBrush(next.brush);
}

/** The legend's entry for a cell, if it has one. @param {string} tile */
export function pickBrush(tile) {
  const tileset = work.lastGame?.tileset;
  const entry = swatches.find(
    (swatch) =>
      !swatch.brush.adds && tileset?.add(tileset.bare(tile), namesIn(swatch.brush.tile)) === tile,
  );
  chooseBrush(entry?.brush ?? { tile, adds: false });
}

/** @param {Game} game @param {Brush} own @param {string} floor @param {string} [glyph] */
function makeSwatch({ tileset }, own, floor, glyph) {
  const label = tileset.describe(own.tile);
  const button = html(
    'button',
    {
      class: 'swatch',
      title: glyph ? `${glyph} = ${label}` : label,
      'aria-label': label,
      click: () => chooseBrush(own),
    },
    tileset.draw(new Grid(1, 1, [tileset.add(floor, namesIn(own.tile))])),
    html('span', {}, glyph ?? label),
  );
  const tag = namesIn(own.tile)
    .flatMap((name) => tileset.tags.get(name) ?? [])
    .at(-1);
  if (tag) {
    const node = html('span', { class: 'tag' }, tag.letters);
    node.style.background = tag.colour;
    button.append(node);
  }
  return { brush: own, button };
}

/** @param {Game} game @param {string} floor */
function build(game, floor) {
  const { tileset } = game;
  const glyphs = new Map(game.glyphs.map(({ text, objects }) => [tileset.add('', objects), text]));
  const legend = [...glyphs].map(([tile, text]) =>
    makeSwatch(game, { tile, adds: false }, floor, text),
  );
  const objects = game.objects.map(({ name }) =>
    makeSwatch(game, { tile: name, adds: true }, floor),
  );
  setChildren(byId('palette-legend'), ...legend.map(({ button }) => button));
  setChildren(byId('palette-objects'), ...objects.map(({ button }) => button));
  swatches = [...legend, ...objects];
  if (brush.tile && namesIn(brush.tile).every((name) => tileset.objects.has(name))) return;
  brush = (swatches.find((swatch) => swatch.brush.tile === 'wall') ?? swatches[1] ?? swatches[0])
    .brush;
}

/** @param {() => void} whenChosen */
export function startPalette(whenChosen) {
  const [isNewGame, isNewLook] = [makeChangeTest(), makeChangeTest()];
  onChoice = whenChosen;
  watch(() => {
    const game = work.lastGame;
    const grid = gridOf(work.level);
    if (!game || !grid || work.view !== 'edit') return;
    if (isNewGame(game, work.level)) {
      const floor = game.tileset.floorOf(grid);
      if (isNewLook(game.tileset, JSON.stringify(game.glyphs), floor)) build(game, floor);
    }
    for (const swatch of swatches) swatch.button.ariaPressed = String(isChosen(swatch.brush));
    setText(byId('brush-name'), game.tileset.describe(brush.tile));
  });
}
