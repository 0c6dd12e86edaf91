// Lines and markers, over time or against a number.

import { embedded } from "./dom.js";
import { axis, colour, literal, plot, rem } from "./plotting.js";

const MODES = { line: "lines", "dotted-line": "lines+markers", dots: "markers", crosses: "markers" };
const MARKERS = { dots: { size: 5, opacity: 0.6 }, crosses: { size: 9, symbol: "x" } };
const TIME_FORMATS = [
  { dtickrange: [null, 86_399_999], value: "%H:%M\n%a %-d %b %Y" },
  { dtickrange: [86_399_999, "M1"], value: "%-d %b\n%Y" },
];

export function pointChart(figure) {
  const { traces, xTitle, yTitle } = embedded(figure);
  // An axis without a title is one of time.
  const across = xTitle
    ? { hoverformat: ".1f" }
    : { type: "date", tickformatstops: TIME_FORMATS, hoverformat: "%a %-d %b %Y, %H:%M" };
  plot(figure.querySelector(".plot"), () => ({
    traces: traces.map(({ name, kind, colour: shade, x, y, notes, below, above }) => ({
      name: literal(name),
      x,
      y,
      text: notes?.map(literal),
      hovertemplate: `%{x}: %{y}${notes ? "<br>%{text}" : ""}<extra></extra>`,
      type: "scatter",
      mode: MODES[kind],
      line: { color: colour(shade), width: kind === "line" ? 1.2 : 2 },
      marker: { color: colour(shade), ...MARKERS[kind] },
      error_y: above && { array: above, arrayminus: below, symmetric: false, color: colour(shade), thickness: 1.2 },
    })),
    layout: {
      xaxis: axis(xTitle, { ...across, zeroline: false, automargin: true, ticklabelstandoff: 4 }),
      yaxis: axis(yTitle, { hoverformat: ",.5~r", tickformat: ",~r", automargin: true, ticklabelstandoff: 4 }),
      margin: { l: rem(3.5), r: rem(1.5), t: rem(0.6), b: rem(3) },
      showlegend: true,
      legend: { orientation: "h", y: 1, yanchor: "bottom" },
      hovermode: "closest",
    },
  }));
}
