// Load, the forecast with its bands, and temperature beneath.
// The axis is plain seconds, with the service's labels: Plotly's dates know no zone, and would fold a repeated hour.

import { element, embedded } from "./dom.js";
import { followCursor } from "./load-cursor.js";
import { linesOf } from "./load-lines.js";
import { axis, colour, literal, plot, rem } from "./plotting.js";

const margins = () => ({ l: rem(4.6), r: rem(1), t: rem(1.5), b: rem(1.9) });

export function loadChart(figure) {
  const data = embedded(figure);
  const [box, lines] = [figure.querySelector(".plot"), linesOf(data)];
  if (!lines.length)
    return figure.replaceChildren(element("p", "quiet", "Nothing is stored for these days. Pick another day."));
  figure.querySelector(".legend").append(...legend(data, lines));
  const chart = (width) => ({
    traces: lines.toReversed().flatMap((line) => traces(data, line)),
    layout: layout(data, lines, width),
  });
  plot(box, chart, { staticPlot: true });
  followCursor(box, data, margins, figure.dataset.link);
}

function legend(data, lines) {
  const entries = lines.map((line) => [line.name, line.lower ? "area" : line.dash, `var(--${line.colour})`]);
  if (data.peak) entries.push(["Likely hours of the peak", "area", "color-mix(in srgb, var(--peak) 30%, transparent)"]);
  return entries.map(([name, kind, paint]) => {
    const swatch = element("i", kind);
    swatch.style.setProperty("--swatch", paint);
    return element("span", "", swatch, name);
  });
}

function traces(data, line) {
  const values = data.lines[line.key];
  const shared = { type: "scatter", name: line.name, yaxis: line.weather ? "y2" : "y" };
  if (line.lower) {
    const known = (_, index) => values[index] !== null;
    const edge = (key) => ({
      ...shared,
      mode: "lines",
      x: data.times.filter(known),
      y: data.lines[key].filter(known),
      line: { width: 0 },
    });
    return [edge(line.lower), { ...edge(line.key), fill: "tonexty", fillcolor: colour(line.colour) }];
  }
  // A value between two gaps makes no line, so it gets a dot.
  const size = values.map((_, index) => ((values[index - 1] ?? values[index + 1] ?? null) === null ? rem(0.3) : 0));
  const paint = colour(line.colour);
  const look = {
    line: { color: paint, width: rem(line.width), dash: line.dash },
    marker: { color: paint, size, opacity: 1, line: { width: 0 } },
  };
  return [
    {
      ...shared,
      ...look,
      mode: size.some((dot, index) => dot && values[index] !== null) ? "lines+markers" : "lines",
      x: data.times,
      y: values,
    },
  ];
}

function layout(data, lines, width) {
  const hasWeather = lines.some((line) => line.weather);
  const marks = [asOfMark(data), data.peak && peakMark(data), data.picked && pickedMark(data)].filter(Boolean);
  return {
    margin: margins(),
    showlegend: false,
    xaxis: axis("", {
      ...ticks(data, width),
      range: [data.times[0], data.times.at(-1)],
      anchor: hasWeather ? "y2" : "y",
      zeroline: false,
    }),
    yaxis: axis(data.unit, { domain: [hasWeather ? 0.26 : 0, 1], tickformat: ",~r", ticklabelstandoff: 4 }),
    ...(hasWeather && {
      yaxis2: axis(data.temperatureUnit, { domain: [0, 0.2], nticks: 4, zeroline: false, ticklabelstandoff: 4 }),
    }),
    shapes: [...midnights(data), ...marks.flatMap((mark) => mark.shapes)],
    annotations: marks.flatMap((mark) => mark.annotations ?? []),
  };
}

function ticks(data, width) {
  const room = (width - rem(6)) / data.ticks.length;
  const every = [1, 2, 3, 6, 12].find((hours) => hours * room >= rem(4.6)) ?? 24;
  const days = Math.ceil(rem(6) / (24 * room));
  const shown = data.ticks.filter((tick) => tick.hour % every === 0).filter((_, index) => index % days === 0);
  return {
    type: "linear",
    tickvals: shown.map((tick) => tick.time),
    ticktext: shown.map((tick) => literal(tick.text)),
    tickangle: 0,
    ticklabelstandoff: 4,
  };
}

function upright(time, line) {
  return { type: "line", x0: time, x1: time, yref: "paper", y0: 0, y1: 1, line };
}

function midnights(data) {
  const starts = data.ticks.filter((tick) => tick.hour === 0);
  return starts.map((tick) => ({ ...upright(tick.time, { color: colour("line"), width: 2 }), layer: "below" }));
}

/** Whether the peak comes so soon that its label and that of the forecast origin must face away from each other. */
function crowded({ asOf, peak, times }) {
  return Boolean(peak) && peak.time - asOf.time < 0.14 * (times.at(-1) - times[0]);
}

function asOfMark(data) {
  const { asOf } = data;
  const label = { x: asOf.time, yref: "paper", y: 1, xanchor: crowded(data) ? "right" : "center", yanchor: "bottom" };
  return {
    shapes: [upright(asOf.time, { color: colour("edge"), width: 1, dash: "dot" })],
    annotations: [{ ...label, text: literal(asOf.text), showarrow: false }],
  };
}

function peakMark(data) {
  const { peak, step, times } = data;
  const paint = colour("peak");
  // An interval is drawn at its start, so its hour is shaded from half an interval before.
  const shaded = peak.hours.map(({ start, end, probability }) => ({
    type: "rect",
    x0: start - step / 2,
    x1: end - step / 2,
    yref: "y domain",
    y0: 0,
    y1: 1,
    fillcolor: paint,
    opacity: 0.07 + 0.22 * probability,
    line: { width: 0 },
    layer: "below",
  }));
  const radius = rem(0.3);
  const dot = {
    type: "circle",
    xsizemode: "pixel",
    ysizemode: "pixel",
    xanchor: peak.time,
    yanchor: peak.value,
    x0: -radius,
    x1: radius,
    y0: -radius,
    y1: radius,
    fillcolor: paint,
    line: { color: colour("card"), width: 1.5 },
  };
  const nearEnd = times.at(-1) - peak.time < 0.07 * (times.at(-1) - times[0]);
  const label = {
    x: peak.time,
    yref: "paper",
    y: 1,
    xanchor: nearEnd ? "right" : crowded(data) ? "left" : "center",
    yanchor: "bottom",
    showarrow: false,
  };
  return {
    shapes: [...shaded, dot],
    annotations: [
      { ...label, text: literal(peak.text), font: { color: colour("text"), weight: 600 }, bgcolor: colour("card") },
    ],
  };
}

function pickedMark({ picked }) {
  return { shapes: [upright(picked, { color: colour("warm"), width: rem(0.15) })] };
}
