/**
 * Sets the WebAssembly build beside the native portable kernel. Both search each game's last level
 * breadth first, in turns, and must give one signature. The WebAssembly runs in Chromium.
 * Usage: node bench/web.js [--repeats N] [--max-states N] GAME|FOLDER...
 * It needs 'make bench/bench' and scripts/build-web.
 */
import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { launchBrowser } from '../tests/studio/driver.js';

/** @typedef {{rates: number[], signature: string}} Run Million turns a second, for each game. */

const root = fileURLToPath(new URL('..', import.meta.url));
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    repeats: { type: 'string', default: '5' },
    'max-states': { type: 'string', default: '1000000' },
  },
});
const games = positionals.flatMap((path) =>
  statSync(path).isDirectory()
    ? readdirSync(path)
        .filter((name) => /\.(pzs|txt)$/.test(name))
        .map((name) => resolve(path, name))
    : [resolve(path)],
);

/** @returns {Run} */
function runNative() {
  const args = ['--kernel', 'portable', '--repeats', '1', '--max-states', values['max-states']];
  const output = String(execFileSync(join(root, 'bench/bench'), [...args, ...games]));
  const lines = output.split('\n').slice(1, 1 + games.length);
  return {
    rates: lines.map((line) => Number(line.trim().split(/\s+/).at(-3))),
    signature: /^signature (\w+)/m.exec(output)?.[1] ?? 'none',
  };
}

/** Gives a function that makes one run. @param {import('playwright-core').Page} page @returns {Promise<() => Promise<Run>>} */
async function loadWebAssembly(page) {
  const run = await page.evaluateHandle(
    async ({ script, wasm, texts, maxStates }) => {
      const { startEngine } = await import(`data:text/javascript;base64,${script}`);
      const bytes = Uint8Array.from(atob(wasm), (byte) => byte.charCodeAt(0));
      const module = await WebAssembly.compile(bytes);
      return async () => {
        const serve = await startEngine(module);
        const lines = [];
        const onLine = (_status, line) => lines.push(line.split(' '));
        for (const body of texts) serve({ route: maxStates, body, mebibytes: 512, onLine });
        return { rates: lines.map(([rate]) => Number(rate)), signature: lines.at(-1)[1] };
      };
    },
    {
      script: readFileSync(join(root, 'src/studio/page/transport/engine.js'), 'base64'),
      wasm: readFileSync(join(root, 'build/web/bench.wasm'), 'base64'),
      texts: games.map((game) => readFileSync(game, 'utf8')),
      maxStates: values['max-states'],
    },
  );
  return () => run.evaluate((once) => once());
}

/** @param {number[]} numbers */
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

const browser = await launchBrowser();
/** @type {Run[][]} */
const runs = [];
try {
  const runWebAssembly = await loadWebAssembly(await browser.newPage());
  while (runs.length < Number(values.repeats)) runs.push([runNative(), await runWebAssembly()]);
} finally {
  await browser.close();
}
console.log(`${'Million turns a second'.padEnd(40)}   Native      Web    Ratio`);
const ratios = games.map((game, i) => {
  const [native, web] = [0, 1].map((side) => median(runs.map((pair) => pair[side].rates[i])));
  const figures = [native, web, web / native].map((figure) => figure.toFixed(2).padStart(9));
  console.log(basename(game).padEnd(40) + figures.join(''));
  return web / native;
});
console.log(`Median ratio ${median(ratios.filter(Number.isFinite))?.toFixed(2)}`);
const signatures = [...new Set(runs.flat().map(({ signature }) => signature))];
if (signatures.length === 1) {
  console.log(`Both give the signature ${signatures[0]}`);
} else {
  console.error(`The signatures differ: ${signatures.join(', ')}`);
  process.exitCode = 1;
}
