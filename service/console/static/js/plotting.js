// What all charts share: Plotly itself, the theme, and drawing again when either the size or the theme changes.

import { element, notice } from "./dom.js";

let loading;

export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function rem(count = 1) {
  return count * parseFloat(getComputedStyle(document.documentElement).fontSize);
}

/** Plotly reads tags, links and entities in any label. */
export function literal(text) {
  return String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

export function axis(title, more = {}) {
  return {
    title: { text: literal(title), standoff: rem(0.6), font: { size: rem(0.92) } },
    gridcolor: colour("grid"),
    zerolinecolor: colour("edge"),
    fixedrange: true,
    ...more,
  };
}

/** `figure(width)` gives the traces and the layout. */
export async function plot(box, figure, config = {}) {
  const canvas = element("div", "canvas");
  box.prepend(canvas);
  try {
    // Without a wait, a page that is shown again never flashes an empty chart.
    if (!window.Plotly) await load();
  } catch {
    return box.replaceChildren(notice("alarm", "The chart's script did not load. Reload the page."));
  }
  function draw() {
    if (!box.clientWidth) return;
    const { traces, layout } = figure(box.clientWidth);
    const font = { family: getComputedStyle(box).fontFamily, size: rem(0.88), color: colour("quiet") };
    const look = {
      width: box.clientWidth,
      height: box.clientHeight,
      font,
      paper_bgcolor: colour("card"),
      plot_bgcolor: colour("card"),
    };
    Plotly.react(canvas, traces, { ...look, ...layout }, { displayModeBar: false, ...config });
  }
  const sizes = new ResizeObserver(draw);
  sizes.observe(box);
  addEventListener("themechange", draw);
  addEventListener(
    "pagereplaced",
    () => {
      sizes.disconnect();
      removeEventListener("themechange", draw);
      Plotly.purge(canvas);
    },
    { once: true },
  );
}

function load() {
  loading ??= new Promise((onload, onerror) => {
    document.head.append(
      Object.assign(element("script"), { src: document.documentElement.dataset.plotly, onload, onerror }),
    );
  }).catch((error) => {
    loading = undefined;
    throw error;
  });
  return loading;
}
