/** Games of the forks. */
import assert from 'node:assert/strict';
import { FORK, clickCell } from './fork.js';
import { pageTest } from './support.js';

pageTest('a link is followed, and a level is hinted and won by clicks', FORK, async (user) => {
  const { page } = user;
  await user.view('Play');
  await user.sees('#turns', 'Start');
  const { width, height } = await page.locator('#play-stage canvas').boundingBox();
  assert.equal(width / height, (4 * 4) / 8);
  await page.keyboard.press('ArrowRight');
  await user.sees('#play-banner', 'link');
  await user.press('Next level');
  await user.sees('#scrubbed', '0 / 2');
  await user.sees('#facts', /Shortest\s*2 moves/);
  await clickCell(page, '#play-stage', 2);
  await user.sees('#turns', 'Click 2,0');
  await user.press('Hint');
  await user.sees('#play-status', 'Try Click 3,0. It wins in 1 move.');
  await clickCell(page, '#play-stage', 3);
  await user.sees('#play-banner', 'Level complete');
  await page.locator('#scrubber').fill('1');
  await user.sees('#scrubbed', '1 / 2');
});
