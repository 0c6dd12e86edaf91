// A dry run's receipt, in words.

import { element, notice } from "./dom.js";

const DELIMITERS = { ",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces" };
const ORDERS = { dmy: "day, month, year", mdy: "month, day, year", ymd: "year, month, day" };

const count = (number) => number.toLocaleString("en-US");
const words = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
const joined = (...parts) => parts.filter(Boolean).join(", ");

export function describeReading(receipt) {
  const facts = factsOf(receipt).filter(([, text]) => text);
  const list = element(
    "dl",
    "facts",
    ...facts.flatMap(([name, text]) => [element("dt", "", name), element("dd", "", text)]),
  );
  return [
    ...receipt.warnings.map((warning) => notice("warning", warning.detail)),
    element(
      "div",
      "columns",
      element("div", "stack", element("h3", "", "How it will be read"), list),
      element(
        "div",
        "stack scroll",
        element("h3", "", "The first rows, as they will be stored"),
        table(receipt.preview ?? []),
      ),
    ),
  ];
}

export function columnsOf({ interpretation: found }) {
  const used = Object.values(found.columns).flatMap((name) => name.split(" + "));
  return [...new Set([...found.timestamp_columns, ...used, ...found.unused_columns])];
}

export function storedText(receipt) {
  return `Stored: ${changes(receipt)}.`;
}

function changes(receipt) {
  const ahead = receipt.weather_forecast;
  return joined(
    `${count(receipt.inserted)} new, ${count(receipt.updated)} changed, ${count(receipt.unchanged)} unchanged`,
    ahead && `and ${count(ahead.inserted + ahead.updated)} in the future as a weather forecast`,
  );
}

function factsOf(receipt) {
  const found = receipt.interpretation;
  const separated = found.delimiter && `separated by ${DELIMITERS[found.delimiter] ?? found.delimiter}`;
  return [
    [
      "File",
      joined(
        found.format.toUpperCase(),
        found.compression,
        found.encoding,
        separated,
        found.sheet && `sheet ${found.sheet}`,
      ),
    ],
    ["Publisher", found.publisher],
    ["Rows", joined(count(found.rows), found.layout === "wide" && "one for each day", ...found.filter)],
    ["Time", joined(...found.timestamp_columns.map((name) => `“${name}”`), ORDERS[found.date_order])],
    ["Clock", found.timezone ?? "each time gives its own offset"],
    ["Interval", joined(found.interval_minutes && `${found.interval_minutes} minutes`, `named by its ${found.label}`)],
    ...Object.entries(found.columns).map(([name, column]) => [
      words(name),
      joined(
        `“${column}”`,
        found.units[name] && `in ${found.units[name]}`,
        name === "load" && found.cumulative && "as the differences of a register",
      ),
    ]),
    ["Decimal mark", { ".": "point", ",": "comma" }[found.decimal]],
    ["Not used", found.unused_columns.join(", ")],
    ["Runs", receipt.runs > 1 && `${count(receipt.runs)} weather forecasts`],
    ["Timestamps", "inserted" in receipt && changes(receipt)],
  ];
}

function table(rows) {
  const names = [...new Set(rows.flatMap(Object.keys))];
  const kind = (name) => (name === "timestamp" ? "whole" : "number");
  const text = (value) =>
    typeof value === "number" ? String(Number(value.toPrecision(7))) : (value ?? "").replace(/T(.{5}):00/, " $1 ");
  const line = (row) => element("tr", "", ...names.map((name) => element("td", kind(name), text(row[name]))));
  const head = element("tr", "", ...names.map((name) => element("th", kind(name), words(name))));
  return element("table", "", element("thead", "", head), element("tbody", "", ...rows.slice(0, 6).map(line)));
}
