/** What the tests of the page share. */
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { launchBrowser, openPage, startStudio } from './driver.js';

export let browser;
before(async () => (browser = await launchBrowser()));
after(() => browser.close());

/** A test of a studio on a file with these contents. Any fault of the page fails it. */
export function pageTest(name, contents, body, { isStatic, ...options } = {}) {
  test(name, async () => {
    const studio = await startStudio(contents, isStatic);
    const user = await openPage(browser, studio, options);
    try {
      await body(user, studio);
      assert.deepEqual(user.faults, []);
    } finally {
      await user.page.context().close();
      await studio.stop();
    }
  });
}

/** The levels of a text made by `sokobanWith`, in the form that it takes. */
export const levelsIn = (text) =>
  text
    .split(/^LEVELS\n=+\n/m)[1]
    .trim()
    .split(/\n\n+/)
    .map((level) => level.replaceAll('\n', '/'));

/** Waits until a function gives the value expected, or fails with what it last gave. */
export async function eventually(read, expected) {
  for (const deadline = Date.now() + 20_000; ; await new Promise((done) => setTimeout(done, 20))) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
