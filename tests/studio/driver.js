/** Starting a studio on a file of the test's own, and opening its page in Chromium. */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { hostSite, pickAlways } from './site.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
export const program = resolve(process.env.PZS || join(root, 'pzs'));
/** The folder of a static site, if that is to be tested in the place of the server. */
export const site = process.env.SITE;
export const example = (name) => readFileSync(join(root, 'examples', name), 'utf8');

/** The example Sokoban with other levels, whose rows end in '/'. */
export const sokobanWith = (...levels) =>
  example('sokoban.pzs').replace(
    /message Push[^]*/,
    () => `${levels.join('//').replaceAll('/', '\n')}\n`,
  );

async function startServer(path) {
  const args = ['studio', '--port', '0', ...(path ? [path] : [])];
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const closed = once(child, 'close');
  const [address] = await Promise.race([once(createInterface(child.stdout), 'line'), closed]);
  assert.equal(typeof address, 'string', `the studio did not start: ${errors}`);
  return {
    address,
    /** It must end cleanly, which under a sanitizer means with no leak. */
    async stop() {
      child.kill('SIGINT');
      const [status] = await closed;
      assert.equal(status, 0, errors);
    },
  };
}

/** `contents` are the game's; null for a new file, and undefined for no file. */
export async function startStudio(contents, isStatic = !!site) {
  const folder = mkdtempSync(join(tmpdir(), 'pzs-studio-'));
  const path = join(folder, 'game.pzs');
  const hasFile = contents !== undefined;
  if (contents || isStatic) writeFileSync(path, contents ?? '');
  const host = isStatic ? await hostSite(site) : await startServer(hasFile && path);
  return {
    address: host.address,
    host,
    folder,
    path,
    isStatic,
    hasFile,
    read: (encoding = 'utf8') => readFileSync(path, encoding),
    async stop() {
      try {
        await host.stop();
      } finally {
        rmSync(folder, { recursive: true, force: true });
      }
    },
  };
}

export function launchBrowser() {
  const folders = process.env.PATH.split(delimiter);
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM || candidates.find(existsSync);
  assert(executablePath, 'Chromium is missing (Debian: chromium); or name it in CHROMIUM');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/** A page, with the steps that a user takes on it. `faults` gains script errors and requests to anywhere else. */
export async function openPage(browser, studio, options = {}) {
  const { address } = studio;
  const context = await browser.newContext({
    viewport: { width: 1366, height: 800 },
    serviceWorkers: 'block',
    ...options,
  });
  const page = await context.newPage();
  const faults = [];
  page.setDefaultTimeout(30_000);
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on(
    'console',
    (line) => /Content Security Policy/.test(line.text()) && faults.push(line.text()),
  );
  page.on('request', (request) => {
    if (!request.url().startsWith(address) && !request.url().startsWith('blob:'))
      faults.push(request.url());
  });
  if (studio.isStatic) await pickAlways(context, studio.path);
  await page.goto(address);
  if (studio.isStatic && studio.hasFile) {
    await page.getByRole('button', { name: 'Open', exact: true }).click();
    await page.waitForURL(/\?file=/);
  }

  async function pointAt(x, y) {
    const width = Number(await page.locator('#width').inputValue());
    const box = await page.locator('#edit-stage canvas').boundingBox();
    const cell = box.width / width;
    await page.mouse.move(box.x + (x + 0.5) * cell, box.y + (y + 0.5) * cell);
  }
  const editor = (id) => page.locator(`#${id} .CodeMirror`);
  const press = (name) => page.getByRole('button', { name, exact: true }).first().click();
  const sees = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
  return {
    page,
    faults,
    press,
    sees,
    pointAt,
    view: (name) => page.getByRole('tab', { name }).click(),
    level: (number) => page.locator('.level').nth(number - 1),
    text: (id = 'source') => editor(id).evaluate((node) => node.CodeMirror.getValue()),
    async drag(from, to = from, button = 'left') {
      await pointAt(...from);
      await page.mouse.down({ button });
      await pointAt(...to);
      await page.mouse.up({ button });
    },
    /** Selects some text in an editor that is in sight, and types over it. */
    async retype(old, text, id = 'source') {
      await editor(id).evaluate(({ CodeMirror: box }, wanted) => {
        const at = box.getValue().indexOf(wanted);
        if (at < 0) throw new Error(`no '${wanted}' in the editor`);
        box.focus();
        box.setSelection(box.posFromIndex(at), box.posFromIndex(at + wanted.length));
      }, old);
      await page.keyboard.insertText(text);
    },
    /** Presses a button, and gives the file that the browser then downloads. */
    async download(button) {
      const [file] = await Promise.all([page.waitForEvent('download'), press(button)]);
      return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
    },
    /** From now on requests for verdicts wait, until `release` sends them and all later ones. */
    async holdVerdicts() {
      await page.evaluate(() => {
        const held = (window.held = []);
        const gate = (isJudge, send) =>
          isJudge && window.held ? new Promise((go) => held.push(go)).then(send) : send();
        const [{ fetch }, { postMessage }] = [window, Worker.prototype];
        window.fetch = (url, init) =>
          gate(url === 'api/judge', () => fetch(url, { ...init, signal: undefined }));
        Worker.prototype.postMessage = function (job) {
          gate(job.route === 'judge', () => postMessage.call(this, job));
        };
      });
      return {
        count: () => page.evaluate(() => window.held.length),
        release: () =>
          page.evaluate(() => {
            for (const go of window.held) go();
            window.held = undefined;
          }),
      };
    },
    async save() {
      await sees('#file-state', 'unsaved');
      await page.keyboard.press('Control+s');
      await sees('#file-state', '· saved');
    },
  };
}
