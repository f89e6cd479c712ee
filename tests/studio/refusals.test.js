/** What the server turns away. Every request goes to the studio that the test started. */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { example, startStudio } from './driver.js';
import { pageTest } from './support.js';

const GAME = example('sokoban.pzs');

/** Unlike a browser, it sends any header and any path. */
async function send(studio, route, { body = '{}', path, ...options } = {}) {
  const address = new URL(studio.address);
  const sent = request(address, {
    method: 'POST',
    path: path ?? address.pathname + route,
    agent: false,
    ...options,
  });
  sent.end(body);
  const [reply] = await once(sent, 'response');
  return { status: reply.statusCode, text: await readAll(reply) };
}

function assertRefused({ status, text }, expected, reason) {
  assert.equal(status, expected, text);
  assert.match(text, reason);
}

pageTest('it listens on loopback alone', GAME, async (user, studio) => {
  const port = Number(new URL(studio.address).port).toString(16).toUpperCase().padStart(4, '0');
  const LISTENING = '0A';
  const addresses = readFileSync('/proc/net/tcp', 'utf8')
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, local, , state]) => local?.endsWith(`:${port}`) && state === LISTENING);
  assert.deepEqual(
    addresses.map(([, local]) => local),
    [`0100007F:${port}`],
  );
});

pageTest('it needs the token of this run', GAME, async (user, studio) => {
  await user.sees('#facts', 'Solvable');
  const other = await startStudio(GAME);
  await other.stop();
  for (const path of ['/', '/api/read', new URL(other.address).pathname]) {
    const reply = await user.page.goto(new URL(path, studio.address).href);
    assertRefused({ status: reply.status(), text: await reply.text() }, 403, /token/);
  }
  user.faults.length = 0; /* Those addresses were meant. */
});

pageTest('it checks Host and Origin', GAME, async (user, studio) => {
  const { port } = new URL(studio.address);
  const read = (headers) => send(studio, 'api/read', { headers });
  assert.equal((await read({ Host: `localhost:${port}` })).status, 200);
  for (const Host of [`other.invalid:${port}`, `localhost.invalid:${port}`, '127.0.0.1'])
    assertRefused(await read({ Host }), 403, /Host/);
  for (const Origin of ['null', 'http://other.invalid', `https://127.0.0.1:${port}`])
    assertRefused(await read({ Origin }), 403, /Origin/);
});

pageTest('another page cannot save, even with the token', GAME, async (user, studio) => {
  const { version } = JSON.parse((await send(studio, 'api/read')).text);
  const body = JSON.stringify({ text: 'gone', version });
  const site = createServer((_, reply) => reply.end('Another site')).listen(0, '127.0.0.1');
  await once(site, 'listening');
  try {
    const page = await user.page.context().newPage();
    await page.goto(`http://127.0.0.1:${site.address().port}/`);
    await page.evaluate(
      ([url, text]) => fetch(url, { method: 'POST', mode: 'no-cors', body: text }).catch(() => {}),
      [`${studio.address}api/save`, body],
    );
  } finally {
    site.close().closeAllConnections();
  }
  assert.equal(studio.read(), GAME);
  assert.equal((await send(studio, 'api/save', { body })).status, 200);
});

pageTest('it reads and writes only the opened game', GAME, async (user, studio) => {
  const neighbour = join(studio.folder, 'neighbour.pzs');
  writeFileSync(neighbour, 'private');
  for (const route of ['neighbour.pzs', `..${neighbour}`, `examples/../../..${neighbour}`])
    assertRefused(await send(studio, route, { method: 'GET', body: '' }), 404, /nothing/);
  const call = async (route, args) =>
    (await send(studio, `api/${route}`, { body: JSON.stringify(args) })).text;
  const { text, version } = JSON.parse(await call('read', { path: neighbour }));
  assert.equal(text, GAME);
  await call('save', { path: neighbour, text: `${GAME}\n`, version });
  const generated = await call('generate', {
    text: example('toycar.pzs'),
    method: 'evolve',
    seconds: 1,
    parameters: { profile: neighbour },
  });
  assert.doesNotMatch(generated, /private/);
  assert.equal(readFileSync(neighbour, 'utf8'), 'private');
  assert.deepEqual(readdirSync(studio.folder).sort(), ['game.pzs', 'neighbour.pzs']);
});

pageTest('with no file, it saves nothing', undefined, async (user, studio) => {
  const body = JSON.stringify({ text: GAME, version: '' });
  assertRefused(await send(studio, 'api/save', { body }), 403, /no file/);
});

pageTest('a request past the limit, or malformed, is refused', GAME, async (user, studio) => {
  const compile = (options) => send(studio, 'api/compile', options);
  const LIMIT = 24 << 20;
  assertRefused(await compile({ headers: { 'Content-Length': LIMIT + 1 } }), 413, /24 MiB/);
  assertRefused(await compile({ headers: { 'Transfer-Encoding': 'chunked' } }), 411, /length/);
  assertRefused(await compile({ method: 'GET', body: '' }), 405, /POST/);
  assertRefused(await compile({ body: '['.repeat(100_000) }), 400, /JSON/);
  assertRefused(await compile({ body: '{"text":7}' }), 400, /'text' must be a string/);
  assertRefused(await compile({ body: '{"text":"a\\u0000b"}' }), 400, /zero/);
  const body = JSON.stringify({ text: GAME, level: 99, moves: '' });
  assertRefused(await send(studio, 'api/play', { body }), 400, /'level'.* 1 to 6/);
  await user.sees('#facts', 'Solvable');
});
