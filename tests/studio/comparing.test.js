/** The Compare view, the source beside play, and stepping through a move. */
import assert from 'node:assert/strict';
import { sokobanWith } from './driver.js';
import { eventually, pageTest } from './support.js';

const PUSH = '[ > Player | Crate ] -> [ > Player | > Crate ]';
const across = (gap) => `#P${'.'.repeat(gap)}*O#`;
const down = (gap) => `#/P/${'./'.repeat(gap)}*/O/#`;
/* Only levels 21, 23 and 24 push downwards. */
const LONG_GAME = sokobanWith(
  ...Array.from({ length: 24 }, (_, i) => ([20, 22, 23].includes(i) ? down(i - 20) : across(i))),
);

const texts = (user, selector) => user.page.locator(selector).allTextContents();
const picture = (user, id) =>
  user.page.locator(`#${id} canvas`).evaluate((canvas) => canvas.toDataURL());

/** Whether all of each element is on the screen, and in front of all else there. */
const areInSight = (user, selector) =>
  user.page.locator(selector).evaluateAll((nodes) =>
    nodes.map((node) => {
      const { left, top, right, bottom } = node.getBoundingClientRect();
      const middle = (left + right) / 2;
      return [top + 2, bottom - 2].every((y) =>
        node.contains(node.ownerDocument.elementFromPoint(middle, y)),
      );
    }),
  );

pageTest('three levels that break far down a game are all in sight', LONG_GAME, async (user) => {
  await user.sees('#level-totals', '24 of 24 solvable');
  await user.view('Source');
  await user.retype(PUSH, `horizontal ${PUSH}`);
  await user.sees('#changed-levels', 'Broke levels 21, 23, 24');
  await user.save();
  await user.page.reload();
  await user.page.locator('#changed-levels', { hasText: '21, 23, 24' }).click();
  const broken = '.compared[data-fate=broken]';
  assert.deepEqual(await texts(user, `${broken} strong`), ['Level 21', 'Level 23', 'Level 24']);
  assert.deepEqual(await areInSight(user, broken), [true, true, true]);
  await user.sees('#before-caption', '1 move');
  await user.sees('#after-caption', 'unsolvable');
  await user.press('Pin as baseline');
  await eventually(() => user.page.locator('.compared[data-fate=same]').count(), 24);
  assert(await user.page.locator('#changed-levels').isHidden());
});

pageTest(
  'an edit that cannot affect a level keeps its verdict',
  sokobanWith(across(1), down(1)),
  async (user) => {
    await user.sees('#level-totals', '2 of 2 solvable');
    await user.view('Source');
    await user.press('Rules');
    await user.sees('.CodeMirror .needed-role', '2');
    await user.page.locator('#levels').evaluate((list) => {
      const note = () => (list.dataset.forgot ||= /solving/.test(list.textContent) ? 'yes' : '');
      const watcher = new list.ownerDocument.defaultView.MutationObserver(note);
      watcher.observe(list, { childList: true, subtree: true });
    });
    await user.retype('O = Target', 'O = Target\nQ = Wall and Target');
    await user.retype(PUSH, `${PUSH}\n[ > Player | Crat`);
    await user.sees('#problems', 'error');
    await user.retype('| Crat\n', '| Crate no Background ] -> cancel\n');
    await user.press('Rules');
    await user.sees('.CodeMirror .never-role', '×');
    assert(!(await user.page.locator('#levels').getAttribute('data-forgot')));
    await user.sees('#level-totals', '2 of 2 solvable');
  },
);

pageTest(
  'a move is stepped through, and an edit beside play replays it',
  sokobanWith('#P*...O#').replace(PUSH, `${PUSH}\nlate [ Player Target ] -> [ Player ]`),
  async (user) => {
    await user.view('Play');
    await user.press('Source beside play');
    await user.sees('#turns', 'Start');
    await user.page.keyboard.press('ArrowRight');
    await user.press('Step through move 1');
    const boards = [];
    for (const step of [/input is given/, /Line \d+.*> Crate/, /Objects move/, /The end/]) {
      await user.sees('#step-text', step);
      boards.push(await picture(user, 'play-stage'));
      const lit = await user.page.locator('.pointed-line').count();
      assert.equal(lit, step.source.startsWith('Line') ? 1 : 0);
      await user.page.keyboard.press(']');
    }
    assert.equal(new Set(boards).size, 4);
    await user.page.keyboard.press('Escape');

    const played = await picture(user, 'play-stage');
    await user.retype(PUSH, `${PUSH}\n[ > Crate | no Wall ] ->`);
    await user.sees('#play-status', 'last whole rules');
    assert.equal(await picture(user, 'play-stage'), played);
    await user.page.keyboard.insertText(' [ | > Crate ]');
    await user.sees('#turns', /1\s*Replayed/);
    await user.sees('#play-banner', 'Level complete');
  },
);

pageTest(
  'a proposed rule is adopted, and undone',
  sokobanWith('#######/#.....#/#.P*O.#/#.....#/#######'),
  async (user) => {
    await user.view('Compare');
    const before = await user.text();
    await user.press('Propose rules');
    await user.sees('#explore-status', 'give new solutions');
    await user.page.locator('[data-name=pull-crate] button').click();
    await user.sees('.compared', /Longer\s*1 → \d+ moves/);
    await user.sees('#after-caption', 'the old moves fail');
    assert.equal(
      await user.text(),
      before.replace(PUSH, '[ < Player | Crate ] -> [ < Player | < Crate ]'),
    );
    await user.press('Undo');
    await eventually(() => user.text(), before);
    await user.sees('.compared', 'Same');
  },
);

pageTest(
  'the editor shows screens and invisible objects',
  sokobanWith('P*O./....'),
  async (user) => {
    const look = async (old, text) => {
      await user.view('Source');
      await user.retype(old, text);
      await user.view('Edit');
    };
    await user.sees('#facts', 'Solvable');
    const plain = await picture(user, 'edit-stage');
    await look('noaction', 'noaction\nflickscreen 2x2');
    await eventually(async () => (await picture(user, 'edit-stage')) === plain, false);
    await look('Target\n#5fd3a6', 'Target\ntransparent');
    await user.sees('#palette-objects .tag', 'Ta');
  },
);
