// Showing the page again in place, so that a reader keeps their scroll position, focus and typing.

import { fillRows } from "./rows.js";

const REFRESH_MILLISECONDS = 60_000;
const TIMEOUT_MILLISECONDS = 30_000;
const enhancers = [];
let latest = 0;

/** Calls `enhance` with each match, now and whenever the page is shown again. */
export function onEach(selector, enhance) {
  enhancers.push([selector, enhance]);
  document.querySelectorAll(selector).forEach((match) => enhance(match));
}

export async function showAgain() {
  const turn = ++latest;
  const banner = document.getElementById("connection");
  try {
    const reply = await fetch(location.href, { signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS) });
    if (reply.redirected) return location.reload();
    if (!reply.ok) throw new Error(`the service answered with the status ${reply.status}`);
    const main = new DOMParser().parseFromString(await reply.text(), "text/html").querySelector("main");
    await fillRows(main);
    if (turn === latest) replaceMain(main);
    banner.hidden = true;
  } catch (error) {
    // Old figures that look current are worse than none.
    const cause = error.name === "Error" ? error.message : "the service does not answer";
    banner.textContent = `This page is out of date: ${cause}. Reload it if this lasts.`;
    banner.hidden = false;
  }
}

export function keepFresh() {
  let busy = false;
  async function refresh() {
    if (busy || document.hidden || !document.querySelector("main[data-refresh]")) return;
    busy = true;
    await showAgain();
    busy = false;
  }
  setInterval(refresh, REFRESH_MILLISECONDS);
  document.addEventListener("visibilitychange", refresh);
  document.addEventListener("input", (event) => event.target.form?.setAttribute("data-edited", ""));
}

function replaceMain(main) {
  const old = document.querySelector("main");
  const focused = old.contains(document.activeElement) ? document.activeElement : null;
  const twin = (found) => found.id && main.querySelector(`#${CSS.escape(found.id)}`);
  for (const details of old.querySelectorAll("details[open][id]")) twin(details)?.setAttribute("open", "");
  const edited = [...old.querySelectorAll("form[data-edited][id]")].map((form) => [twin(form), form]);
  const { scrollX, scrollY } = window;
  old.replaceWith(main);
  dispatchEvent(new Event("pagereplaced"));
  for (const [selector, enhance] of enhancers) main.querySelectorAll(selector).forEach((match) => enhance(match));
  for (const [fresh, form] of edited) if (fresh) fresh.replaceWith(form);
  if (focused) (focused.isConnected ? focused : twin(focused) || main).focus({ preventScroll: true });
  scrollTo(scrollX, scrollY);
}
