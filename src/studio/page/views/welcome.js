/** The first screen. */
import { call, readExample } from '../core/api.js';
import { byId, html, setChildren } from '../core/dom.js';
import { plural } from '../core/format.js';
import { makeGame } from '../core/game.js';
import { Picture } from './picture.js';

/** The first sentence of a game's opening comment. @param {string} text */
const blurbOf = (text) => /^\(([^)]*?)[.)](\s|\)|$)/.exec(text)?.[1].concat('.') ?? '';

/** @param {string} name @param {() => void} choose */
async function makeCard(name, choose) {
  const text = await readExample(name);
  const game = makeGame(text, (await call('compile', { text })).game);
  const stage = html('span', { class: 'stage' });
  new Picture(stage).show(game.tileset, game.levels.at(-1)?.grid);
  return html(
    'li',
    {},
    html(
      'button',
      { class: 'card', click: choose },
      stage,
      html(
        'span',
        { class: 'heading' },
        html('strong', {}, game.title || name),
        html('span', {}, plural(game.levels.length, 'level')),
      ),
      html('span', { class: 'note' }, blurbOf(text)),
    ),
  );
}

/** @param {string[]} names @param {string} advice @returns {Promise<string>} The one chosen. */
export function offerExamples(names, advice) {
  const simplestFirst = names.toSorted(
    (a, b) => Number(b === 'sokoban.pzs') - Number(a === 'sokoban.pzs'),
  );
  byId('welcome-text').textContent = advice;
  byId('welcome').hidden = false;
  return new Promise((resolve, reject) => {
    Promise.all(simplestFirst.map((name) => makeCard(name, () => resolve(name)))).then(
      (cards) => setChildren(byId('examples'), ...cards),
      reject,
    );
  });
}
