/** Saving the game as a web page, and a play as a GIF. */
import { bytesOf, call } from '../core/api.js';
import { download } from '../core/dom.js';
import { file } from '../core/file.js';
import { compile, currentGame, inTurn } from '../core/workspace.js';

/** @param {string} ending */
const nameWith = (ending) => file.name.replace(/(\.\w+)?$/, ending);

export const exportPage = () =>
  inTurn(async () => {
    await compile();
    const text = currentGame()?.text;
    if (!text) throw new Error('The game cannot run, so it cannot be exported.');
    const response = await fetch('player.html');
    const player = await response.text();
    if (!response.ok) throw new Error(player);
    download(nameWith('.html'), (await call('export', { text, player })).page);
  });

/** @param {{text: string, level: number}} place @param {string} moves */
export async function saveGif(place, moves) {
  const { file: hex } = await call('gif', { ...place, moves });
  download(nameWith(`-level-${place.level}.gif`), bytesOf(hex));
}
