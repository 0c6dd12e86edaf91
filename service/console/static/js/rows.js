// The overview's rows. Each costs a forecast, so only a few are asked for at once.

const AT_ONCE = 3;

export async function fillRows(root) {
  const waiting = [...root.querySelectorAll("tr[data-fill]")];
  async function work() {
    while (waiting.length) await fill(waiting.shift());
  }
  await Promise.all(Array.from({ length: AT_ONCE }, work));
}

async function fill(row) {
  try {
    const reply = await fetch(row.dataset.fill, { redirect: "error", signal: AbortSignal.timeout(30_000) });
    if (!reply.ok) throw new Error(reply.statusText);
    const template = document.createElement("template");
    template.innerHTML = await reply.text();
    // The first cell stays, since its link may have the focus.
    for (const cell of [...row.cells].slice(1)) cell.remove();
    row.append(...[...template.content.querySelector("tr").cells].slice(1));
  } catch {
    row.querySelector("[data-pending]").textContent = "Could not be loaded. Open the series to see why.";
  }
  row.removeAttribute("aria-busy");
  row.removeAttribute("data-fill");
}
