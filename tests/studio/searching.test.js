/** Transform, Generate and the playtest. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { example, program, sokobanWith } from './driver.js';
import { eventually, levelsIn, pageTest } from './support.js';

const ROOM = '#######/#.....#/#P*..O#/#.....#/#.....#/#######';
const KEYS = { u: 'ArrowUp', d: 'ArrowDown', l: 'ArrowLeft', r: 'ArrowRight' };

const solve = (path, input) =>
  JSON.parse(execFileSync(program, ['solve', path, '--json', '--shortest'], { input }));
const firstLevel = async (user) => levelsIn(await user.text())[0];

async function findSuggestions(user) {
  await user.press('Start');
  await user.page.locator('#view-transform .card:not(.vacant)').nth(1).waitFor();
  await user.press('Stop');
}

pageTest(
  'a suggestion is adopted, won, saved and solved',
  sokobanWith(ROOM),
  async (user, studio) => {
    await user.view('Transform');
    await findSuggestions(user);
    await user.sees('#view-transform .tally', /Solvable\s*[1-9].*Unsolvable.*Timed out.*a second/);
    await user.press('Adopt');
    await user.sees('#toasts', 'Adopted');
    const adopted = await firstLevel(user);
    assert.notEqual(adopted, ROOM);
    await user.press('Undo');
    await eventually(() => firstLevel(user), ROOM);
    await user.press('Redo');
    await eventually(() => firstLevel(user), adopted);

    const { moves } = solve('-', await user.text());
    await user.view('Play');
    await user.sees('#turns', 'Start');
    for (const [i, move] of [...moves].entries()) {
      assert(await user.page.locator('#play-banner').isHidden());
      await user.page.keyboard.press(KEYS[move]);
      await user.sees('#turns .number', new RegExp(`^${i + 1}$`));
    }
    await user.sees('#play-banner', 'Level complete');

    await user.save();
    assert.equal(studio.read(), sokobanWith(adopted));
    assert.equal(solve(studio.path).verdict, 'solvable');
  },
);

pageTest('frozen cells outlast a transform', sokobanWith(ROOM), async (user) => {
  await user.sees('#facts', 'Solvable');
  await user.press('Freeze');
  await user.drag([0, 0], [6, 1]);
  await user.view('Transform');
  await findSuggestions(user);
  await user.press('Adopt');
  await user.sees('#toasts', 'Adopted');
  const adopted = await firstLevel(user);
  assert.notEqual(adopted, ROOM);
  assert.equal(adopted.slice(0, 16), ROOM.slice(0, 16));
});

pageTest('a program keeps its text, and a barren one is named', sokobanWith(ROOM), async (user) => {
  await user.view('Transform');
  await user.press('My own');
  await user.page.locator('#program').click();
  await user.page.keyboard.insertText('choose 1 [ Crat ] -> [ Wall ]');
  await user.sees('#program-problems', /'crat'/i);
  await user.retype('Crat', 'Crate', 'program');
  await user.press('Walls');
  await user.press('My own');
  await eventually(() => user.text('program'), 'choose 1 [ Crate ] -> [ Wall ]');
  await user.page.reload();
  await eventually(() => user.text('program'), 'choose 1 [ Crate ] -> [ Wall ]');
  await user.press('Start');
  await user.sees('#view-transform .status', /Nothing (is being|was) found/);
});

pageTest('a search runs while the user plays and types', sokobanWith(ROOM), async (user) => {
  await user.view('Transform');
  await user.page.locator('#transform-footer select').selectOption('10 min');
  await user.press('Start');
  await user.view('Play');
  await user.sees('#turns', 'Start');
  await user.page.keyboard.press('ArrowRight');
  await user.sees('#turns .rule', '[ > Player | Crate ]');
  await user.view('Source');
  await user.retype('title ', 'title Busy ');
  await user.sees('#title', 'Busy');
  await user.view('Transform');
  await user.press('Stop');
});

pageTest('the playtest gives hints and scrubs the solution', sokobanWith(ROOM), async (user) => {
  const { keyboard } = user.page;
  await user.view('Play');
  await user.sees('#scrubbed', '0 / 3');
  await user.press('Hint');
  await user.sees('#play-status', 'Right. It wins in 3 moves');
  for (const key of ['w', 'd', 's', 's']) await keyboard.press(key);
  await user.sees('#turns .number', /^4$/);
  await keyboard.press('h');
  await user.sees('#play-status', 'no way to win from here. Undo 1 move.');
  await user.page.locator('#scrubber').fill('2');
  await user.sees('#scrubbed', '2 / 3');
  await eventually(() => user.page.locator('#turns .rule').count(), 2);
});

for (const method of ['Farthest', 'MCTS']) {
  pageTest(`${method} generates a level for the game`, sokobanWith(ROOM), async (user) => {
    await user.view('Generate');
    await user.press(method);
    await user.press('Start');
    await user.press('Add to the game');
    await user.sees('#level-totals', '2 of 2 solvable');
  });
}

pageTest(
  'a suggestion is played and watched beside the original first',
  sokobanWith(ROOM),
  async (user) => {
    const { page } = user;
    const status = (name) => `#preview [aria-label="${name}"] [role=status]`;
    await user.view('Transform');
    await findSuggestions(user);
    await user.sees('#view-transform .card', 'Challenge');
    await user.press('Try');
    await user.sees(status('Original'), 'The solution has 3 moves');
    await user.sees(status('Suggestion'), '0 moves made');
    await page.locator('#preview [aria-label="Original"] .stage').click();
    for (let i = 0; i < 3; i++) await page.keyboard.press('ArrowRight');
    await user.sees(status('Original'), 'Won in 3 moves');
    await user.sees(status('Suggestion'), '0 moves made');
    await user.press('Watch both solutions');
    await user.sees(status('Suggestion'), /Move [1-9]|Won/);
    const scrubber = page.locator('#preview [type=range]');
    await scrubber.fill(await scrubber.getAttribute('max'));
    await user.sees(status('Suggestion'), 'Won in');
    assert.equal(await firstLevel(user), ROOM);

    const cards = page.locator('#view-transform .card:not(.vacant)');
    const count = await cards.count();
    await page.locator('#preview').getByRole('button', { name: 'Adopt' }).click();
    await user.sees('#view-transform .card.adopted', 'Adopted');
    await user.sees('#toasts', 'Adopted');
    const first = await firstLevel(user);
    assert.equal(await cards.count(), count);
    await user.press('Adopt');
    await eventually(async () => [ROOM, first].includes(await firstLevel(user)), false);
  },
);

const HUNDRED_RULES = Array.from(
  { length: 100 },
  (_, i) => `[ Wall ${'| Crate '.repeat(i + 8)}] -> cancel`,
).join('\n');

pageTest(
  'one of a hundred rules is found, and its demand stays in sight',
  sokobanWith(ROOM).replace(/^\[ > Player/m, (rule) => `${HUNDRED_RULES}\n${rule}`),
  async (user) => {
    const [query, rows] = [user.page.getByLabel('Find rules'), user.page.locator('#demands li')];
    await user.view('Transform');
    await user.sees('.demands-summary', '101 of 101 rules');
    await query.fill('player crate');
    await user.sees('.demands-summary', '1 of 101 rules');
    await rows.locator('select').selectOption('Needed');
    await query.fill('no such rule');
    assert.match(await rows.innerText(), /> Player/);
    await user.press('Clear the demands');
    assert.equal(await rows.count(), 0);
  },
);

pageTest('Generate opens on a method that fits the game', example('vault.pzs'), async (user) => {
  await user.view('Generate');
  await user.sees('#methods [aria-pressed=true]', 'Style');
  await user.sees('#methods .unfit', 'Farthest');
  await user.press('Farthest');
  await user.sees('#misfit:visible', 'made for other rules');
  await user.press('Style');
  await user.page.getByLabel('Polish').selectOption('Rough, and quick');
  assert.doesNotMatch(await user.page.locator('#parameters').innerText(), /--|LOW-HIGH/);
  await user.press('Start');
  await user.sees('#view-generate .card:not(.vacant)', 'Add to the game');
  assert(await user.page.locator('#misfit').isHidden());
});
