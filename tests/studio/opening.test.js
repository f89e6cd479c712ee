/** Games that are opened in the page itself, and pictures that it saves. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { program, sokobanWith } from './driver.js';
import { eventually, pageTest } from './support.js';

const GAME = `(Café)\n${sokobanWith('#######/#P*.#O#/#######')}`;
const latin1 = (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1');

/** Sends the page an event that carries a file or text, as a drop or a paste does. */
const send = (user, type, text, name) =>
  user.page.evaluate(
    (sent) => {
      const data = new DataTransfer();
      if (sent.name) data.items.add(new File([sent.text], sent.name));
      else data.setData('text/plain', sent.text);
      document.body.dispatchEvent(
        sent.type === 'drop'
          ? new DragEvent('drop', { dataTransfer: data, bubbles: true })
          : new ClipboardEvent('paste', { clipboardData: data, bubbles: true }),
      );
    },
    { type, text, name },
  );

pageTest('with no access to files, a save is a download', undefined, async (user) => {
  const { page } = user;
  await page.addInitScript(() => delete window.showSaveFilePicker);
  await user.sees('#examples', 'levels');
  await page.setInputFiles('#open-file', { name: 'a.txt', mimeType: '', buffer: latin1(GAME) });
  await user.sees('#facts', 'Unsolvable');
  await user.drag([4, 1], [4, 1], 'right');
  await user.sees('#file-state', 'a.txt · unsaved');
  const saved = await user.download('Download');
  assert.deepEqual(saved, { name: 'a.txt', bytes: latin1(GAME.replace('*.#O', '*..O')) });
  await user.sees('#file-state', '· saved');
  await page.goto(page.url().replace(/\?.*/, ''));
  await page.getByRole('link', { name: 'a.txt' }).click();
  await user.sees('#facts', '3 moves');
});

pageTest('a game is pasted, and a page or levels are dropped', undefined, async (user) => {
  await user.sees('#examples', 'levels');
  await send(user, 'drop', 'a\0b\0\0\0', 'photo.png');
  await user.sees('#toasts', 'Cannot open photo.png: it is not a text file.');
  await send(user, 'paste', GAME);
  await user.sees('#file-state', 'pasted.pzs');
  await user.sees('#level-totals', '0 of 1');
  await send(user, 'drop', '#####\n#@$.#\n#####\n', 'more.xsb');
  await user.sees('#level-totals', '1 of 2 solvable');
  await send(user, 'drop', `<html><script>sourceCode=${JSON.stringify(GAME)}</script>`, 'b.html');
  await user.sees('#file-state', 'b.pzs');
  await eventually(user.text, GAME);
});

pageTest(
  'a GIF is the one that pzs render makes',
  sokobanWith('######/#P*.O#/######'),
  async (user, studio) => {
    await user.view('Play');
    await user.sees('#scrubbed', '0 / 2');
    const args = ['render', studio.path, '--moves', 'rr', '--scale', '8', '--output', '-'];
    const { name, bytes } = await user.download('Save a GIF');
    assert.equal(name, 'game-level-1.gif');
    assert.deepEqual(bytes, execFileSync(program, args));
  },
);
