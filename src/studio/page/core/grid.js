/** A level as the editor handles it. A tile is its objects' names, back to front, with blanks between. */

/** @import { Area, Board, Point } from './types.js' */

/** @param {string} tile */
export const namesIn = (tile) => (tile ? tile.split(' ') : []);

/** @param {Area} area @param {number} x @param {number} y */
export const holds = (area, x, y) =>
  x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;

/** @param {Point} a @param {Point} b @returns {Area} */
export const areaBetween = (a, b) => ({
  x: Math.min(a.x, b.x),
  y: Math.min(a.y, b.y),
  width: Math.abs(a.x - b.x) + 1,
  height: Math.abs(a.y - b.y) + 1,
});

/** @param {Point} from @param {Point} to @returns {Point[]} */
export function lineBetween(from, to) {
  const steps = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y), 1);
  return Array.from({ length: steps + 1 }, (_, i) => ({
    x: Math.round(from.x + ((to.x - from.x) * i) / steps),
    y: Math.round(from.y + ((to.y - from.y) * i) / steps),
  }));
}

/** @param {Area} area @returns {Point[]} */
export const pointsIn = ({ x, y, width, height }) =>
  Array.from({ length: width * height }, (_, i) => ({
    x: x + (i % width),
    y: y + Math.floor(i / width),
  }));

/** @param {string[]} values Not empty. */
export function commonest(values) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

/** It never changes. */
export class Grid {
  #key = '';

  /** @param {number} width @param {number} height @param {string[]} tiles Row by row. */
  constructor(width, height, tiles) {
    this.width = width;
    this.height = height;
    this.tiles = tiles;
  }

  /** @param {number} width @param {number} height @param {(x: number, y: number) => string} tileAt */
  static make(width, height, tileAt) {
    const tiles = new Array(width * height);
    for (let i = 0; i < tiles.length; i++) tiles[i] = tileAt(i % width, Math.floor(i / width));
    return new Grid(width, height, tiles);
  }

  /** @param {Board} board */
  static fromBoard({ tiles, rows }) {
    const joined = tiles.map((names) => names.join(' '));
    return Grid.make(rows[0].length, rows.length, (x, y) => joined[rows[y][x]]);
  }

  /** @returns {Board} */
  toBoard() {
    const places = new Map([...new Set(this.tiles)].map((tile, i) => [tile, i]));
    const cells = this.tiles.map((tile) => places.get(tile) ?? 0);
    return {
      tiles: [...places.keys()].map(namesIn),
      rows: Array.from({ length: this.height }, (_, y) =>
        cells.slice(y * this.width, (y + 1) * this.width),
      ),
    };
  }

  /** Equal for equal grids, and only for them. */
  get key() {
    return (this.#key ||= JSON.stringify(this.toBoard()));
  }

  /** @returns {Area} */
  get area() {
    return { x: 0, y: 0, width: this.width, height: this.height };
  }

  /** @param {number} x @param {number} y */
  at(x, y) {
    return this.tiles[y * this.width + x];
  }

  /** @param {Point[]} points @param {(tile: string) => string} change */
  painted(points, change) {
    const tiles = [...this.tiles];
    for (const { x, y } of points) {
      if (holds(this.area, x, y)) tiles[y * this.width + x] = change(this.at(x, y));
    }
    return new Grid(this.width, this.height, tiles);
  }

  /** The cells like this one that can be reached from it. @param {Point} start */
  region(start) {
    const points = [start];
    const seen = new Set([start.y * this.width + start.x]);
    for (const from of points) {
      for (const [dx, dy] of [
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ]) {
        const x = from.x + dx;
        const y = from.y + dy;
        if (!holds(this.area, x, y) || seen.has(y * this.width + x)) continue;
        seen.add(y * this.width + x);
        if (this.at(x, y) === this.at(start.x, start.y)) points.push({ x, y });
      }
    }
    return points;
  }

  /**
   * An area that may reach outside the grid.
   * @param {Area} area @param {(x: number, y: number) => string} [outside]
   */
  cropped(area, outside = () => '') {
    return Grid.make(area.width, area.height, (dx, dy) => {
      const [x, y] = [area.x + dx, area.y + dy];
      return holds(this.area, x, y) ? this.at(x, y) : outside(x, y);
    });
  }

  /** @param {Grid} piece @param {Point} corner */
  stamped(piece, corner) {
    const area = { ...piece.area, x: corner.x, y: corner.y };
    return Grid.make(this.width, this.height, (x, y) =>
      holds(area, x, y) ? piece.at(x - area.x, y - area.y) : this.at(x, y),
    );
  }
}

/** @typedef {(point: Point, size: {width: number, height: number}) => Point} Turn Where a cell goes. */

/** @type {Record<'mirror' | 'flip' | 'rotate', Turn>} */
export const TURNS = {
  mirror: ({ x, y }, { width }) => ({ x: width - 1 - x, y }),
  flip: ({ x, y }, { height }) => ({ x, y: height - 1 - y }),
  rotate: ({ x, y }, { height }) => ({ x: height - 1 - y, y: x }),
};

/** @param {Grid} grid @param {Turn} turn */
export function turned(grid, turn) {
  const { width, height } = areaBetween(
    turn({ x: 0, y: 0 }, grid),
    turn({ x: grid.width - 1, y: grid.height - 1 }, grid),
  );
  const tiles = new Array(width * height);
  for (const from of pointsIn(grid.area)) {
    const { x, y } = turn(from, grid);
    tiles[y * width + x] = grid.at(from.x, from.y);
  }
  return new Grid(width, height, tiles);
}
