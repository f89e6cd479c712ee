/** The aids to writing a game's text. */
import assert from 'node:assert/strict';
import { sokobanWith } from './driver.js';
import { eventually, pageTest } from './support.js';

const GAME = sokobanWith('#####/#P*O#/#####');

pageTest('words are completed, and lines commented', GAME, async (user) => {
  const { keyboard } = user.page;
  const hints = () => user.page.locator('.CodeMirror-hint').allTextContents();
  await user.view('Source');
  await user.retype('All Target on Crate', 'All ');
  await keyboard.type('ta');
  await eventually(hints, ['Target']);
  await keyboard.press('Enter');
  await keyboard.insertText(' o');
  await keyboard.press('Control+Space');
  await eventually(hints, ['on']);
  await keyboard.press('Tab');
  await keyboard.insertText(' Crate');
  assert.equal(await user.text(), GAME);
  await keyboard.press('Control+/');
  assert.equal(await user.text(), GAME.replace('All Target on Crate', '( $& )'));
  await keyboard.press('Control+/');
  assert.equal(await user.text(), GAME);
});

pageTest('sprites have their colours, and buttons make sounds', GAME, async (user) => {
  const { page } = user;
  const colours = () =>
    page
      .locator('#source .cm-dot')
      .evaluateAll((dots) => dots.map(({ style }) => style.backgroundColor));
  await user.view('Source');
  await user.retype(
    /^Background\n(.+\n)+/m.exec(GAME)[0],
    `Background\nred #010203\n${'01.10\n'.repeat(5)}`,
  );
  const [red, dark] = ['rgb(190, 38, 51)', 'rgb(1, 2, 3)'];
  await eventually(async () => (await colours()).slice(0, 5), [red, dark, '', dark, red]);

  await page.evaluate(() => {
    window.heard = 0;
    AudioBufferSourceNode.prototype.start = () => window.heard++;
  });
  await user.retype('SOUNDS\n======\n', 'SOUNDS\n======\nendgame \n');
  await page.keyboard.press('ArrowLeft');
  await user.press('Jump');
  await user.press('Insert');
  const [, seed] = /^endgame (\d+05)$/m.exec(await user.text());
  await page.locator(`[aria-label="Play ${seed}"]`).click();
  await eventually(() => page.evaluate(() => window.heard), 2);
});
