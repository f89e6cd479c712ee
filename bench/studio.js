/**
 * Times the studio as its user sees it, by the page's own clock: from a stroke to its level's
 * verdict, and from Start to the first suggestion. Also from opening an example to its
 * first verdict, in a browser that has nothing cached.
 * Usage: [SITE=FOLDER] node bench/studio.js [load]   With SITE, it times that static site.
 */
import { example, launchBrowser, openPage, startStudio } from '../tests/studio/driver.js';

const LEVEL = 4;
const EDITS = 20;
const SEARCHES = 10;
const LOADS = 9;

/** @typedef {Awaited<ReturnType<typeof openPage>>} User */

/**
 * Milliseconds from the next press of the mouse until a change leaves the text in sight.
 * @param {User} user @param {string} selector @param {string} pattern @param {() => Promise<void>} act
 * @returns {Promise<number>}
 */
async function timeUntil(user, selector, pattern, act) {
  const watch = await user.page.evaluateHandle(
    ([wanted, text]) => ({
      elapsed: new Promise((resolve) => {
        const begin = (/** @type {Event} */ { timeStamp }) => {
          let wasAway = false;
          const observer = new MutationObserver(() => {
            const isShown = new RegExp(text).test(
              document.querySelector(wanted)?.textContent ?? '',
            );
            wasAway ||= !isShown;
            if (!wasAway || !isShown) return;
            observer.disconnect();
            requestAnimationFrame(() => resolve(performance.now() - timeStamp));
          });
          observer.observe(document.body, { childList: true, characterData: true, subtree: true });
        };
        addEventListener('pointerdown', begin, { capture: true, once: true });
      }),
    }),
    [selector, pattern],
  );
  await act();
  return watch.evaluate(({ elapsed }) => elapsed);
}

/** @param {string} name @param {number[]} times */
function report(name, times) {
  const sorted = times.toSorted((a, b) => a - b);
  const [median, most] = [sorted[sorted.length >> 1], sorted[sorted.length - 1]];
  console.log(`${name}: median ${median.toFixed(0)} ms, most ${most.toFixed(0)} ms`);
}

/** Each stroke is on a page of its own, which has no verdict for that level in store. @param {User} user @param {number} edit */
async function timeEdit(user, edit) {
  await user.level(LEVEL).click();
  await user.sees('#level-totals', '6 of 6 solvable');
  await user.press('Wall');
  await user.pointAt(...(await floorCell(user, edit)));
  return timeUntil(user, '#facts', 'Solvable|Unsolvable', async () => {
    await user.page.mouse.down();
    await user.page.mouse.up();
  });
}

/** @param {User} user @param {number} index @returns {Promise<[number, number]>} */
async function floorCell(user, index) {
  const [, section] = (await user.text()).split(/^LEVELS$/m);
  const cells = String(section.match(/(^[#.].*\n)+/gm)?.[LEVEL - 1])
    .split('\n')
    .flatMap((row, y) => [...row.matchAll(/\./g)].map(({ index: x }) => [x, y]));
  const [x, y] = cells[index % cells.length];
  return [x, y];
}

/** @param {User} user */
async function timeSearch(user) {
  await user.level(LEVEL).click();
  await user.view('Transform');
  await user.sees('#program', 'choose');
  return timeUntil(user, '#view-transform .card:not(.vacant)', 'Adopt', () => user.press('Start'));
}

/** @returns {Promise<number>} */
async function timeLoad() {
  const page = await browser.newPage();
  await page.addInitScript(() => {
    window.elapsed = new Promise((resolve) =>
      new MutationObserver(() => {
        if (/Solvable/.test(document.getElementById('facts')?.textContent ?? ''))
          requestAnimationFrame(() => resolve(performance.now()));
      }).observe(document, { childList: true, subtree: true }),
    );
  });
  await page.goto(`${studio.address}?example=sokoban.pzs`);
  const elapsed = await page.evaluate(() => window.elapsed);
  await page.close();
  return elapsed;
}

const studio = await startStudio(example('sokoban.pzs'));
const browser = await launchBrowser();

/** @param {number} count @param {(user: User, round: number) => Promise<number>} time */
async function repeat(count, time) {
  const times = [];
  for (let round = 0; round < count; round++) {
    const user = await openPage(browser, studio);
    times.push(await time(user, round));
    await user.page.context().close();
  }
  return times;
}

try {
  const loads = [];
  while (loads.length < LOADS) loads.push(await timeLoad());
  report(`First verdict after loading, of ${LOADS}`, loads);
  if (process.argv[2] !== 'load') {
    report(`Verdict after an edit, of ${EDITS}`, await repeat(EDITS, timeEdit));
    report(`First suggestion, of ${SEARCHES}`, await repeat(SEARCHES, timeSearch));
  }
} finally {
  await browser.close();
  await studio.stop();
}
