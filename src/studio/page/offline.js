/**
 * The static site's service worker, which keeps every file so that the studio opens with no
 * network. A new build takes over once the tabs of the old one are closed, so the files of two
 * builds never mix.
 */

/** scripts/build-web puts a hash of the site here. */
const BUILD = 'unbuilt';

/** @type {any} TypeScript cannot have the types of a page and of a service worker at once. */
const worker = self;
/** Several copies of the site may share one origin. */
const PREFIX = `pzs ${worker.registration.scope} `;

async function keepFiles() {
  const list = await (await fetch('files.txt', { cache: 'no-cache' })).text();
  const names = list.trim().split('\n');
  const cache = await caches.open(PREFIX + BUILD);
  await cache.addAll(names.map((name) => new Request(name, { cache: 'no-cache' })));
}

async function dropOldBuilds() {
  for (const name of await caches.keys())
    if (name.startsWith(PREFIX) && name !== PREFIX + BUILD) await caches.delete(name);
  await worker.clients.claim();
}

/** @param {Request} request */
async function answer(request) {
  const options = { cacheName: PREFIX + BUILD, ignoreSearch: true, ignoreVary: true };
  const address = request.url.replace(/\/(\?.*)?$/, '/index.html');
  const kept = await caches.match(address, options);
  /* Some hosts redirect index.html, and a browser refuses such a reply for a page. */
  return kept?.redirected ? new Response(kept.body, kept) : (kept ?? fetch(request));
}

worker.oninstall = (/** @type {any} */ event) => event.waitUntil(keepFiles());
worker.onactivate = (/** @type {any} */ event) => event.waitUntil(dropOldBuilds());
worker.onfetch = (/** @type {any} */ event) => event.respondWith(answer(event.request));
