/** The file on disk, and unsaved work. */
import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { example, sokobanWith } from './driver.js';
import { eventually, pageTest } from './support.js';

const GAME = `(Café:  odd   spacing)\n${sokobanWith('#######/#P*.#O#/#######')}\n(the end)`;
const mine = (text) => text.replace('(the end)', '(mine)');
const theirs = (text) => text.replace('odd', 'their');

async function makeConflict(user, studio, onDisk = theirs(GAME)) {
  await user.view('Source');
  await user.retype('(the end)', '(mine)');
  writeFileSync(studio.path, onDisk);
  await user.page.keyboard.press('Control+s');
  await user.sees('#notices', 'Another program has changed game.pzs');
  assert.equal(studio.read(), onDisk);
}

for (const [name, encode] of Object.entries({
  'UTF-8': (text) => Buffer.from(text),
  'Latin-1 with CRLF': (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1'),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
})) {
  pageTest(
    `a save in ${name} changes only the painted cell`,
    encode(GAME),
    async (user, studio) => {
      await user.sees('#facts', 'Unsolvable');
      await user.drag([4, 1], [4, 1], 'right');
      await user.save();
      assert.deepEqual(studio.read(null), encode(GAME.replace('*.#O', '*..O')));
      assert.deepEqual(readdirSync(studio.folder), ['game.pzs']);
    },
  );
}

pageTest('a change on disk is loaded', GAME, async (user, studio) => {
  await user.sees('#facts', 'Unsolvable');
  writeFileSync(studio.path, GAME.replace('*.#O', '*..O'));
  await user.sees('#facts', '3 moves');
});

pageTest('changes on both sides are merged', GAME, async (user, studio) => {
  await makeConflict(user, studio);
  await user.press('Merge both');
  await user.sees('#toasts', 'Merged');
  await user.save();
  assert.equal(studio.read(), mine(theirs(GAME)));
});

pageTest('a merge keeps both versions of one line', GAME, async (user, studio) => {
  await makeConflict(user, studio, GAME.replace('(the end)', '(theirs)'));
  await user.press('Merge both');
  await user.sees('#toasts', 'CONFLICT');
  assert.match(await user.text(), /\(mine\)\n.*\n\(theirs\)/);
});

pageTest('the version that loses is set aside', GAME, async (user, studio) => {
  await makeConflict(user, studio);
  await user.press('Keep mine');
  await user.sees('#notices', 'set aside');
  await user.save();
  assert.equal(studio.read(), mine(GAME));
  await user.page.reload();
  await user.press('Swap with the present one');
  await eventually(user.text, theirs(GAME));
});

pageTest('unsaved work survives a reload', GAME, async (user, studio) => {
  await user.view('Source');
  await user.retype('(the end)', '(mine)');
  await user.sees('#file-state', 'unsaved');
  await user.page.reload();
  await user.sees('#toasts', 'Your unsaved work is back');
  await eventually(user.text, mine(GAME));
  assert.equal(studio.read(), GAME);
});

/** Later releases must go on reading this record. */
pageTest('a draft of format 1 opens', GAME, async (user, studio) => {
  await user.sees('#file-state', 'saved');
  const draft = {
    format: 1,
    place: {
      level: 0,
      frozen: [[{ x: 1, y: 1 }]],
      view: 'transform',
      programs: { own: '[ Wall ] -> [ ]' },
      programName: 'own',
    },
    unsaved: { text: mine(GAME), base: { text: GAME, version: '' } },
    setAside: [{ label: 'An older one', text: theirs(GAME) }],
  };
  const id = new URL(user.page.url()).searchParams.get('file');
  await user.page.addInitScript(
    ([key, record]) => sessionStorage.setItem(key, record),
    [`pzs draft ${id ? `file ${id}` : studio.path}`, JSON.stringify(draft)],
  );
  await user.page.reload();
  await user.sees('#notices', 'An older one has been set aside');
  await eventually(user.text, mine(GAME));
  await eventually(() => user.text('program'), '[ Wall ] -> [ ]');
});

pageTest('a new file starts from an example', null, async (user, studio) => {
  await user.page.locator('#examples .card').first().click();
  await user.save();
  assert.equal(studio.read(), example('sokoban.pzs'));
});

const MARKUP = '<img src=x onerror=alert&#40;1&#41;><b>bold';
const MARKED_UP = sokobanWith(`message ${MARKUP}//#####/#P*O#/#####`)
  .replace(/^title .*/m, `title ${MARKUP}`)
  .replace('> Crate ]', `> Crate ] message ${MARKUP}`);

pageTest('titles and messages stay text', MARKED_UP, async (user) => {
  await user.sees('#title', MARKUP);
  await user.view('Play');
  await user.sees('#level-messages', MARKUP);
  await user.sees('#turns', 'Start');
  await user.page.keyboard.press('ArrowRight');
  await user.sees('#turns', MARKUP);
  await user.view('Transform');
  await user.sees('#demands', MARKUP);
  await user.view('Source');
  await user.retype('on Crate', 'on <b>Crate</b>');
  await user.page.locator('#problems li').first().waitFor();
  assert.equal(await user.page.locator('b, img[src=x]').count(), 0);
});
