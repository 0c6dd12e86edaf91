// Drop a file, see how it will be read, correct that, and confirm.

import { call } from "./api.js";
import { announce, element, notice } from "./dom.js";
import { showAgain } from "./page.js";
import { columnsOf, describeReading, storedText } from "./reading.js";

export function uploadForm(form) {
  const part = (name) => form.querySelector(`[data-${name}]`);
  const [reading, store, drop] = [part("reading"), part("store"), form.querySelector(".drop")];
  const prompt = part("file-name").textContent;
  let file = null;
  let turn = 0;
  // Only the request whose reading is on the screen may be confirmed.
  let reviewed = null;

  function address() {
    const query = new URLSearchParams();
    for (const field of part("corrections").querySelectorAll("label:not([hidden]) [name]")) {
      for (const line of field.value.split("\n")) if (line.trim()) query.append(field.name, line.trim());
    }
    return `${form.getAttribute("action")}/${form.elements.kind.value}?${query}`;
  }

  function forget() {
    [reviewed, store.disabled] = [null, true];
    return ++turn;
  }

  async function review() {
    for (const label of form.querySelectorAll("[data-only]"))
      label.hidden = label.dataset.only !== form.elements.kind.value;
    if (!file) return;
    const [own, asked] = [forget(), address()];
    part("review").hidden = false;
    part("file-name").textContent = file.name;
    if (!reading.firstChild) reading.append(element("p", "quiet", "Reading the file…"));
    reading.ariaBusy = "true";
    const [receipt, error] = await call("POST", `${asked}&dry_run=true`, file).then(
      (found) => [found],
      (thrown) => [null, thrown],
    );
    if (own !== turn) return;
    reading.ariaBusy = null;
    if (error) {
      reading.replaceChildren(notice("alarm", error.message));
      part("corrections").open = true;
      return;
    }
    reading.replaceChildren(...describeReading(receipt));
    form.querySelector("datalist").replaceChildren(...columnsOf(receipt).map((name) => new Option(name)));
    [reviewed, store.disabled] = [asked, false];
  }

  function take(chosen) {
    if (!chosen) return;
    file = chosen;
    form.setAttribute("data-edited", "");
    reading.replaceChildren();
    review();
  }

  store.addEventListener("click", async () => {
    const asked = reviewed;
    forget();
    form.inert = true;
    announce("Storing…");
    try {
      const receipt = await call("POST", asked, file);
      form.reset();
      await showAgain();
      announce(storedText(receipt));
    } catch (error) {
      announce("");
      reading.replaceChildren(notice("alarm", error.message));
    } finally {
      form.inert = false;
    }
  });
  form.addEventListener("input", forget);
  form.addEventListener("change", (event) => (event.target.type === "file" ? take(event.target.files[0]) : review()));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    review();
  });
  form.addEventListener("reset", () => {
    forget();
    file = null;
    form.removeAttribute("data-edited");
    part("review").hidden = true;
    part("file-name").textContent = prompt;
  });
  drop.addEventListener("dragover", (event) => {
    event.preventDefault();
    drop.classList.add("over");
  });
  drop.addEventListener("dragleave", () => drop.classList.remove("over"));
  drop.addEventListener("drop", (event) => {
    event.preventDefault();
    drop.classList.remove("over");
    take(event.dataTransfer.files[0]);
  });
  // On a slow link, a file may have been chosen before this script arrived.
  take(form.querySelector("[type=file]").files[0]);
}
