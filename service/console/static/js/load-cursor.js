// Reads the chart of load at one interval, by pointer or by keyboard.

import { element, numberText } from "./dom.js";
import { linesOf } from "./load-lines.js";

export function followCursor(box, data, margins, link) {
  const [cursor, readout] = [element("div", "cursor"), element("div", "readout")];
  const last = data.times.length - 1;
  const explainable = (index) => Boolean(link) && (data.lines.forecast?.[index] ?? null) !== null;
  const span = () => box.clientWidth - margins().l - margins().r;
  const indexAt = (event) =>
    Math.round(((event.clientX - box.getBoundingClientRect().left - margins().l) / span()) * last);
  let current = Math.max(
    data.times.findIndex((time) => time >= (data.picked ?? data.asOf.time)),
    0,
  );

  function show(index) {
    current = Math.min(Math.max(index, 0), last);
    const { l, t, b } = margins();
    const x = l + (span() * current) / last;
    cursor.hidden = readout.hidden = false;
    readout.replaceChildren(element("b", "", data.labels[current]), ...values(data, current));
    Object.assign(cursor.style, { left: `${x}px`, top: `${t}px`, bottom: `${b}px` });
    readout.style.left = `${x > box.clientWidth / 2 ? x - readout.offsetWidth - 12 : x + 12}px`;
    box.classList.toggle("linked", explainable(current));
  }

  function hide() {
    cursor.hidden = readout.hidden = true;
  }

  function explain() {
    if (!explainable(current)) return;
    const address = new URL(link, location.href);
    address.searchParams.set("at", data.times[current]);
    location.assign(address);
  }

  hide();
  readout.setAttribute("aria-live", "polite");
  box.append(cursor, readout);
  box.addEventListener("pointermove", (event) => show(indexAt(event)));
  box.addEventListener("pointerleave", hide);
  box.addEventListener("focus", () => box.matches(":focus-visible") && show(current));
  box.addEventListener("blur", hide);
  box.addEventListener("click", (event) => {
    show(indexAt(event));
    explain();
  });
  box.addEventListener("keydown", (event) => {
    const day = 86400 / data.step;
    const moves = { ArrowLeft: -1, ArrowRight: 1, PageUp: -day, PageDown: day, Home: -last, End: last };
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key in moves) show(current + moves[event.key]);
    else if (event.key === "Enter") explain();
    else if (event.key === "Escape") hide();
    else return;
    event.preventDefault();
  });
}

function values(data, index) {
  const known = linesOf(data).filter((line) => data.lines[line.key][index] !== null);
  return known.map((line) => {
    const keys = line.lower ? [line.lower, line.key] : [line.key];
    const numbers = keys.map((key) => numberText(data.lines[key][index], line.weather ? 1 : data.decimals));
    const text = `${numbers.join(" to ")} ${line.weather ? data.temperatureUnit : data.unit}`;
    return element("div", "", element("span", "quiet", line.name), element("span", "", text));
  });
}
