// How each line of the chart of load looks, in the order of the legend.

export const LINES = [
  { key: "measured", name: "Measured", colour: "text", width: 0.12 },
  { key: "forecast", name: "Forecast", colour: "accent", width: 0.18 },
  { key: "high50", lower: "low50", name: "50% band", colour: "band-50" },
  { key: "high90", lower: "low90", name: "90% band", colour: "band-90" },
  { key: "unadjusted", name: "Before adjustment", colour: "quiet", width: 0.12, dash: "dash" },
  { key: "issued", name: "As issued", colour: "good", width: 0.13, dash: "dot" },
  { key: "scenario", name: "What if", colour: "warm", width: 0.18 },
  { key: "temperature", name: "Temperature measured", colour: "cool", width: 0.12, weather: true },
  { key: "temperatureUsed", name: "Temperature used", colour: "violet", width: 0.12, dash: "dash", weather: true },
  {
    key: "temperatureEstimated",
    name: "Temperature used (estimated)",
    colour: "quiet",
    width: 0.12,
    dash: "dot",
    weather: true,
  },
  {
    key: "temperatureForecast",
    name: "Temperature forecast",
    colour: "cool",
    width: 0.12,
    dash: "dash",
    weather: true,
  },
  { key: "temperatureScenario", name: "What-if temperature", colour: "warm", width: 0.12, dash: "dash", weather: true },
];

export function linesOf(data) {
  return LINES.filter((line) => line.key in data.lines);
}
