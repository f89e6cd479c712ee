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
