/** The strip of levels, the level editor and the source. */
import assert from 'node:assert/strict';
import { example, sokobanWith } from './driver.js';
import { eventually, levelsIn, pageTest } from './support.js';

const BLOCKED = '#######/#P*.#O#/#######';
const CORRIDOR = '######/#P*.O#/######';
const ROOM = '######/#P*.O#/#....#/######';
const PULL_ONLY = '#######/#.OP*.#/#######';

const hasLevels = (user, ...levels) => eventually(async () => levelsIn(await user.text()), levels);

pageTest('painting makes an unsolvable level solvable', sokobanWith(BLOCKED), async (user) => {
  await user.sees('#facts', 'Unsolvable');
  await user.press('Background');
  await user.drag([4, 1]);
  await user.sees('#facts', /Solvable.*3 moves.*Difficulty\s*\d/);
  await hasLevels(user, '#######/#P*..O#/#######');
  await user.page.keyboard.press('Control+z');
  await user.sees('#facts', 'Unsolvable');
  await user.page.keyboard.press('Control+Shift+z');
  await user.sees('#facts', '3 moves');
});

pageTest('changing a rule changes the verdicts', sokobanWith(CORRIDOR, PULL_ONLY), async (user) => {
  const verdicts = () => user.page.locator('.level .state').allTextContents();
  await eventually(verdicts, ['2 moves', 'unsolvable']);
  await user.view('Source');
  await user.retype(
    '[ > Player | Crate ] -> [ > Player | > Crate ]',
    '[ < Player | Crate ] -> [ < Player | < Crate ]',
  );
  await eventually(verdicts, ['unsolvablewas 2 moves', '2 moveswas unsolvable']);
});

pageTest('an error is shown as it is typed, and no verdict', sokobanWith(ROOM), async (user) => {
  await user.sees('#facts', 'Solvable');
  await user.view('Source');
  await user.retype('All Target on Crate', 'All Target on Crat');
  await user.sees('#problems', /did you mean.*Crate/i);
  await user.retype('COLLISIONLAYERS', '(');
  await user.view('Edit');
  await user.sees('#obstacle', 'The game cannot run');
  assert.equal(await user.page.locator('#facts').textContent(), '');
});

pageTest('the tools fill, select, move, mirror and resize', sokobanWith(ROOM), async (user) => {
  await user.sees('#facts', 'Solvable');
  await user.press('Mirror left and right');
  await hasLevels(user, '######/#O.*P#/#....#/######');
  await user.press('Select');
  await user.drag([3, 1], [4, 1]);
  await user.drag([3, 1], [3, 2]);
  await hasLevels(user, '######/#O...#/#..*P#/######');
  await user.press('Fill');
  await user.drag([2, 1]);
  await hasLevels(user, '######/#O####/###*P#/######');
  await user.press('Add a column at the left');
  await hasLevels(user, '#######/##O####/####*P#/#######');
  await user.page.locator('#height').fill('3');
  await user.page.keyboard.press('Enter');
  await hasLevels(user, '#######/##O####/####*P#');
});

pageTest('cells are pasted from another level', sokobanWith(CORRIDOR, ROOM), async (user) => {
  await user.sees('#facts', 'Solvable');
  await user.press('Select');
  await user.drag([2, 1], [4, 1]);
  await user.page.keyboard.press('Control+c');
  await user.level(2).click();
  await user.sees('#level-name', 'Level 2');
  await user.pointAt(2, 2);
  await user.page.keyboard.press('Control+v');
  await hasLevels(user, CORRIDOR, '######/#P*.O#/#.*.O#/######');
});

pageTest(
  'levels are added, copied, moved, deleted and imported',
  sokobanWith(ROOM),
  async (user) => {
    const EMPTY = '######/#....#/#....#/######';
    await user.press('Duplicate the level');
    await hasLevels(user, ROOM, ROOM);
    await user.press('Add a level');
    await hasLevels(user, ROOM, ROOM, EMPTY);
    await user.press('Move the level earlier');
    await hasLevels(user, ROOM, EMPTY, ROOM);
    await user.level(3).click();
    await user.press('Delete the level');
    await hasLevels(user, ROOM, EMPTY);
    const buffer = Buffer.from('\ufeff; One\r\n\r\n######\r\n#@$ .#\r\n######\r\n', 'utf16le');
    await user.page.setInputFiles('#import-file', {
      name: 'a.xsb',
      mimeType: 'text/plain',
      buffer,
    });
    await hasLevels(user, ROOM, EMPTY, CORRIDOR);
  },
);

pageTest(
  'a message goes with its level, and the strip shows it',
  sokobanWith('message One', ROOM, 'message Two', CORRIDOR, 'message End'),
  async (user) => {
    const shown = () => user.page.locator('.level .message').allTextContents();
    await eventually(shown, ['One', 'Two']);
    await user.press('Move the level later');
    await hasLevels(user, 'message Two', CORRIDOR, 'message One', ROOM, 'message End');
    await eventually(shown, ['Two', 'One']);
    await user.press('Delete the level');
    await hasLevels(user, 'message Two', CORRIDOR, 'message End');
  },
);

pageTest('blind mode hides all that the solver knows', sokobanWith(ROOM), async (user) => {
  await user.sees('#facts', '2 moves');
  await user.press('Blind mode');
  await user.sees('#facts', 'Blind mode');
  for (const view of ['Edit', 'Play', 'Curve']) {
    await user.view(view);
    assert.doesNotMatch(await user.page.locator('#bench').innerText(), /solvable|\d moves|\/ 2/i);
  }
});

pageTest(
  'a slow verdict for an outdated level is never shown',
  sokobanWith(BLOCKED),
  async (user) => {
    const { page } = user;
    await user.sees('#facts', 'Unsolvable');
    const held = await user.holdVerdicts();
    await user.press('Background');
    await user.drag([4, 1]);
    await eventually(held.count, 1);
    await user.sees('#facts', 'Solving');
    await user.drag([5, 1]);
    await user.press('Wall');
    await user.drag([3, 1]);
    await user.press('Target');
    await user.drag([4, 1]);
    await hasLevels(user, '#######/#P*#O.#/#######');
    await page.evaluate(() => {
      const facts = document.getElementById('facts');
      window.shown = [];
      new MutationObserver(() => window.shown.push(facts.textContent)).observe(facts, {
        childList: true,
      });
    });
    await held.release();
    await user.sees('#facts', 'Unsolvable');
    assert.doesNotMatch((await page.evaluate(() => window.shown)).join(), /Solvable/);
  },
);

pageTest(
  'the chart has a bar for each solvable level',
  sokobanWith(ROOM, BLOCKED),
  async (user) => {
    await user.view('Curve');
    await user.press('Length');
    await user.press('Level 2: unsolvable');
    await user.sees('#level-name', 'Level 2');
    await user.press('Level 1: 2');
    assert.equal(await user.page.locator('#chart .bar').count(), 1);
  },
);

pageTest('the first screen offers the examples', undefined, async (user) => {
  await user.page.locator('#examples .card').first().click();
  await user.sees('#file-state', 'sokoban.pzs · example');
  await user.sees('#level-totals', '6 of 6 solvable');
  assert.equal(await user.text(), example('sokoban.pzs'));
});

pageTest('every control has a label', example('vault.pzs'), async (user) => {
  for (const view of ['Edit', 'Play', 'Transform', 'Generate', 'Curve', 'Source']) {
    await user.view(view);
    const tree = await user.page.locator('body').ariaSnapshot();
    assert.match(tree, /button "Save"/);
    assert.doesNotMatch(tree, /- (button|textbox|combobox|checkbox|slider|spinbutton)(:| \[|$)/m);
  }
});
