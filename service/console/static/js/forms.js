// Forms that call the API. A refusal is shown in the form, which keeps what was typed.

import { call } from "./api.js";
import { announce, notice } from "./dom.js";
import { showAgain } from "./page.js";

export function apiForm(form) {
  onSubmit(form, async () => {
    const { api: method, confirm: question, then, done } = form.dataset;
    if (question && !confirm(question)) return;
    await call(method, form.getAttribute("action"), method === "DELETE" ? undefined : bodyOf(form));
    if (then) return location.assign(then);
    form.removeAttribute("data-edited");
    await showAgain();
    announce(done);
  });
}

export function newSeriesForm(form) {
  onSubmit(form, async () => {
    const { series, ...settings } = bodyOf(form);
    const address = `${form.getAttribute("action")}/${encodeURIComponent(series)}`;
    // PUT would change a series of that name without a word.
    const { taken } = await call("GET", `${form.dataset.check}?${new URLSearchParams({ series })}`);
    if (taken) throw new Error(`There is a series ${series} already. Choose another name.`);
    await call("PUT", address, settings);
    location.assign(form.dataset.then.replace(/_\/data$/, `${encodeURIComponent(series)}/data`));
  });
}

export function newStationForm(form) {
  onSubmit(form, async () => {
    const { station, ...settings } = bodyOf(form);
    const name = encodeURIComponent(station);
    await call("PUT", `${form.getAttribute("action")}/${name}`, settings, { "If-None-Match": "*" }).catch((error) => {
      throw error.status === 412 ? new Error(`There is a station ${station} already. Choose another name.`) : error;
    });
    location.assign(`${form.dataset.then}/${name}`);
  });
}

/** Shows the fieldset that belongs to the chosen option. */
export function chooser(select) {
  function show() {
    for (const fieldset of select.form.querySelectorAll("fieldset[data-for]")) {
      fieldset.hidden = fieldset.disabled = fieldset.dataset.for !== select.value;
    }
  }
  select.addEventListener("change", show);
  show();
}

/** A day that was not picked stays out of the address, so that a page left open moves on at midnight. */
export function dayField(input) {
  input.form.addEventListener("formdata", ({ formData }) => {
    if (input.value === input.dataset.default) formData.delete(input.name);
  });
}

function onSubmit(form, act) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    form.querySelector(":scope > .notice")?.remove();
    try {
      await act();
    } catch (error) {
      form.append(notice("alarm", error.message));
    } finally {
      form.ariaBusy = null;
    }
  });
}

/** Empty fields are left out, checkboxes and `data-list` fields make a list, and the name `a.b` nests. */
function bodyOf(form) {
  const body = {};
  for (const field of form.querySelectorAll("[name]:enabled")) {
    if (field.type === "checkbox") {
      body[field.name] = [...(body[field.name] ?? []), ...(field.checked ? [field.value] : [])];
    } else if (field.value.trim() !== "") {
      const [outer, inner] = field.name.split(".");
      body[outer] = inner ? { ...body[outer], [inner]: valueOf(field) } : valueOf(field);
    }
  }
  return body;
}

function valueOf(field) {
  if (field.type === "number") return field.valueAsNumber;
  if ("list" in field.dataset) return field.value.split(/[\s,]+/).filter(Boolean);
  return "json" in field.dataset ? JSON.parse(field.value) : field.value.trim();
}
