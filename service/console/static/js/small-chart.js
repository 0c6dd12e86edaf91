// Lines or bars over hours, days or kinds of day.

import { embedded } from "./dom.js";
import { axis, colour, literal, plot, rem } from "./plotting.js";

const COLOURS = ["accent", "warm", "cool", "violet", "peak", "good", "alarm", "quiet"];

export function smallChart(figure) {
  const { series, xTitle, yTitle, tickEvery } = embedded(figure);
  plot(figure.querySelector(".plot"), (width) => ({
    traces: series.map(({ name, kind, x, y }, index) => ({
      name: literal(name),
      x: tickEvery ? x : x.map(literal),
      y,
      type: kind === "bar" ? "bar" : "scatter",
      mode: "lines",
      marker: { color: colour(COLOURS[index % COLOURS.length]) },
    })),
    layout: {
      // As categories, dates stay the text that the service sent.
      xaxis: axis(xTitle, {
        ...(tickEvery
          ? { type: "linear", dtick: tickEvery }
          : { type: "category", nticks: Math.floor(width / rem(8)) }),
        showgrid: false,
        zeroline: false,
        tickangle: 0,
        ticklabelstandoff: 4,
      }),
      yaxis: axis(yTitle, { rangemode: "tozero", hoverformat: ".3r", automargin: true, ticklabelstandoff: 4 }),
      margin: { l: rem(3.5), r: rem(1.5), t: rem(0.6), b: rem(xTitle ? 3 : 2) },
      showlegend: series.length > 1,
      legend: { orientation: "h", y: 1, yanchor: "bottom" },
      hovermode: "x unified",
    },
  }));
}
