// Fills in a new series' settings from its first file, and shows how that file would be read.

import { call } from "./api.js";
import { element, notice } from "./dom.js";
import { describeReading } from "./reading.js";

const FILLED = ["resolution_minutes", "unit", "temperature_unit"];

export function firstFile(part) {
  const [input, reading] = [part.querySelector("input"), part.querySelector("[data-reading]")];
  const fields = input.form.elements;
  let turn = 0;

  async function review() {
    const [file, own] = [input.files[0], ++turn];
    if (!file) return reading.replaceChildren();
    if (!fields.timezone.value) return reading.replaceChildren(notice("note", "Enter the time zone to read the file."));
    reading.replaceChildren(element("p", "quiet", "Reading the file…"));
    const query = new URLSearchParams({ series_timezone: fields.timezone.value });
    try {
      const preview = await call("POST", `${part.dataset.firstFile}?${query}`, file);
      if (own !== turn) return;
      for (const name of FILLED) fields[name].value = preview.settings[name];
      const advice = "The interval and the units are filled in from the file. Check them, create the series, and upload it.";
      reading.replaceChildren(notice("note", advice), ...describeReading(preview));
    } catch (error) {
      if (own === turn) reading.replaceChildren(notice("alarm", error.message));
    }
  }

  input.addEventListener("change", review);
  fields.timezone.addEventListener("change", review);
}
