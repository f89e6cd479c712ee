/** Exported games, played from a file: address. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { openPage, program, sokobanWith } from '../studio/driver.js';
import { FORK, clickCell } from '../studio/fork.js';
import { browser, eventually, pageTest } from '../studio/support.js';

const MARKUP = '</title></script><!--<img src=x onerror=alert`1`> é😀 sourceCode = "';
const GAME = sokobanWith(
  'message First',
  '#####/#P*O#/#####',
  'message Second',
  '#######/#P*..O#/#######',
  'message Last',
)
  .replace(/^title .*/m, `title ${MARKUP}\nhomepage javascript:alert`)
  .replace(/^SOUNDS\n=+\n[^=]*/m, 'SOUNDS\n======\nCrate move 36772507\n\n')
  .replace('> Crate ]', '> Crate ] checkpoint')
  .concat('(sourceCode=)');

const pzs = (args, input) => String(execFileSync(program, args, { input }));

function playTest(name, game, options, body) {
  test(name, async (t) => {
    const folder = mkdtempSync(join(tmpdir(), 'pzs-export-'));
    t.after(() => rmSync(folder, { recursive: true }));
    const path = join(folder, 'game.html');
    pzs(['export', '-', '--output', path], game);
    const user = await openPage(browser, { address: pathToFileURL(path).href }, options);
    t.after(() => user.page.context().close());
    await body(user, path);
    assert.deepEqual(user.faults, []);
  });
}

const seesLevel = (user) => user.page.locator('#stage canvas').waitFor();

playTest('a game is won by keys, with sounds and saved progress', GAME, {}, async (user, path) => {
  const { page } = user;
  assert.equal(pzs(['check', path, '--dump-source']), GAME);
  await user.sees('#title', MARKUP);
  assert.equal(await page.title(), MARKUP);
  assert.equal(await page.locator('img').count(), 0);
  assert.match(await page.locator('#homepage').getAttribute('href'), /^https:/);
  assert(await page.locator('#continue').isHidden());
  await page.evaluate(() => {
    AudioBufferSourceNode.prototype.start = function () {
      window.heard = this.buffer.length;
    };
  });
  await page.keyboard.press('x');
  await user.sees('#message', 'First');
  await page.keyboard.press('Space');
  await seesLevel(user);
  await page.keyboard.press('ArrowRight');
  await user.sees('#message', 'Second');
  await eventually(() => page.evaluate(() => window.heard > 0), true);
  await page.keyboard.press('Enter');
  await seesLevel(user);
  await page.keyboard.press('d');
  await page.keyboard.press('d');
  await page.reload();
  await user.press('Continue');
  await seesLevel(user);
  await page.keyboard.press('ArrowRight');
  await user.sees('#message', 'Last');
  await page.keyboard.press('x');
  await user.sees('#title', MARKUP);
  assert(await page.locator('#continue').isHidden());
});

const ACTING = sokobanWith('######/#P*.O#/######', 'message Won')
  .replace(/^noaction\n/m, '')
  .replace('> Crate ]', '> Crate ]\n[ action Player ] -> message Tapped');

playTest(
  'a game is won by touch',
  ACTING,
  { hasTouch: true, viewport: { width: 360, height: 640 } },
  async (user) => {
    const { page } = user;
    const input = await page.context().newCDPSession(page);
    const touch = (type, ...xs) =>
      input.send('Input.dispatchTouchEvent', { type, touchPoints: xs.map((x) => ({ x, y: 300 })) });
    await page.locator('#new-game').tap();
    await seesLevel(user);
    await page.touchscreen.tap(100, 300);
    await user.sees('#message', 'Tapped');
    await page.touchscreen.tap(100, 300);
    await seesLevel(user);
    for (let i = 0; i < 2; i++) {
      await touch('touchStart', 100);
      await touch('touchMove', 160);
      await touch('touchEnd');
    }
    await user.sees('#message', 'Won');
  },
);

playTest('a fork’s game is clicked, and its link and goto are followed', FORK, {}, async (user) => {
  const click = (x) => clickCell(user.page, '#stage', x);
  const seesStatus = async (text) => {
    await seesLevel(user);
    await eventually(async () => {
      await user.page.keyboard.press('x');
      return user.page.locator('#status').textContent();
    }, text);
  };
  await user.press('New game');
  await seesStatus('in the hall');
  await user.page.keyboard.press('ArrowRight');
  await seesStatus('in the room');
  await click(2);
  await click(3);
  await seesStatus('in the hall');
  await click(3);
  await user.sees('#message', 'Outside');
});

for (const isStatic of [false, true]) {
  pageTest(
    `the button of the ${isStatic ? 'site' : 'server'} gives what the command does`,
    GAME,
    async (user) => {
      const { name, bytes } = await user.download('Export');
      assert.equal(name, 'game.html');
      assert(String(bytes) === pzs(['export', '-', '--output', '-'], GAME));
    },
    { isStatic },
  );
}
