/** What only the static site has. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { planFor } from '../../src/studio/page/transport/plans.js';
import { example, site, sokobanWith } from '../studio/driver.js';
import { eventually, pageTest } from '../studio/support.js';

const ROOM = '#######/#.....#/#P*..O#/#.....#/#.....#/#######';

test('it is under 2 MB compressed', () => {
  const files = readdirSync(site, { recursive: true })
    .map((name) => join(site, name))
    .filter((path) => statSync(path).isFile());
  const bytes = files.reduce((sum, path) => sum + gzipSync(readFileSync(path)).length, 0);
  assert(files.length > 10 && bytes < 2e6, `${bytes} bytes in ${files.length} files`);
});

test('WebAssembly gives the native signature', () => {
  const args = ['bench/web.js', '--repeats', '1', '--max-states', '100000', 'examples'];
  assert.match(String(execFileSync(process.execPath, args)), /^Both give the signature \w{16}/m);
});

pageTest(
  'it works with its host gone, and sent it nothing',
  undefined,
  async (user, studio) => {
    const { page } = user;
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    studio.host.stop();
    await page.reload();
    await page.locator('#examples .card').first().click();
    await user.sees('#level-totals', '6 of 6 solvable');
    assert.match(String((await user.download('Export')).bytes), /sourceCode/);
    for (const request of studio.host.requests) assert.match(request, /^GET [\w./-]+$/);
  },
  { serviceWorkers: 'allow' },
);

pageTest('an example is saved to a file of the user’s choice', undefined, async (user, studio) => {
  await user.page.locator('#examples .card').first().click();
  await user.sees('#file-state', 'example');
  await user.press('Save');
  await user.sees('#file-state', 'game.pzs · saved');
  assert.equal(studio.read(), example('sokoban.pzs'));
  await user.page.reload();
  await user.sees('#file-state', 'game.pzs · saved');
});

pageTest(
  'a search takes a worker for each core, and stopping frees them',
  sokobanWith(ROOM),
  async (user) => {
    const { page } = user;
    await page.addInitScript(() => {
      Object.defineProperty(navigator, 'hardwareConcurrency', { value: 3 });
      const post = Worker.prototype.postMessage;
      window.searches = [];
      Worker.prototype.postMessage = function (job) {
        const search = { round: JSON.parse(job.body).round, mebibytes: job.mebibytes };
        if (job.route === 'transform') window.searches.push(search);
        this.addEventListener('message', ({ data }) => (search.hasEnded ||= !data.line));
        post.call(this, job);
      };
      /* So that only a search's own look can end it. */
      Worker.prototype.terminate = () => {};
    });
    await page.reload();
    await user.view('Transform');
    await page.locator('#transform-footer select').selectOption('1 hour');
    await user.press('Start');
    await user.sees('#view-transform .card:not(.vacant)', 'Adopt');
    await user.press('Stop');
    const searches = () => page.evaluate(() => window.searches);
    await eventually(
      async () => (await searches()).map(({ round, hasEnded }) => [round, hasEnded]),
      [0, 1, 2].map((round) => [round, true]),
    );
    assert((await searches()).reduce((sum, { mebibytes }) => sum + mebibytes, 0) <= 2048);
  },
);

test('verdicts keep their order, whichever worker is first', () => {
  let seed = 1;
  const random = (count) => (seed = (seed * 48271) % 2147483647) % count;
  for (let round = 0; round < 200; round++) {
    const levels = Array.from({ length: 1 + random(30) }, (_, i) => i + 1);
    const { parts, join: pass } = planFor(
      'judge',
      { levels, seconds: 0.5 + random(2) },
      1 + random(8),
    );
    const unsent = parts.map((part) => [
      ...part.levels.map((level) => ({ level })),
      { done: true },
    ]);
    const lines = [];
    while (unsent.some((rest) => rest.length)) {
      const part = random(parts.length);
      if (unsent[part].length) lines.push(...pass(part, unsent[part].shift()));
    }
    assert.deepEqual(lines, [...levels.map((level) => ({ level })), { done: true }]);
  }
});

test('the workers’ suggestions are joined, each level once', () => {
  const { join: pass } = planFor('transform', { objective: 'difficulty' }, 2);
  const level = (difficulty) => ({ board: { rows: [[difficulty]] }, moves: 'r', difficulty });
  const [first] = pass(0, {
    tally: { tried: 5, seconds: 2 },
    levels: [9, 4, 2].map(level),
    done: true,
  });
  assert(!first.done);
  const [last] = pass(1, {
    tally: { tried: 7, seconds: 1 },
    levels: [7, 4, 3].map(level),
    done: true,
  });
  assert.deepEqual(last.levels, [9, 7, 4, 3].map(level));
  assert.deepEqual([last.tally, last.done], [{ tried: 12, seconds: 2 }, true]);
});
