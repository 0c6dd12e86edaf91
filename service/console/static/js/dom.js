/** Strings among the children become text, never markup. */
export function element(tag, className = "", ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function notice(tone, text) {
  const made = element("p", `notice ${tone}`, text);
  if (tone === "alarm") made.setAttribute("role", "alert");
  return made;
}

let clearing;

export function announce(text) {
  const status = document.getElementById("status");
  status.textContent = text;
  clearTimeout(clearing);
  clearing = setTimeout(() => status.replaceChildren(), 8000);
}

export function embedded(figure) {
  return JSON.parse(figure.querySelector("script").textContent);
}

export function numberText(value, decimals) {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value.toLocaleString("en-US", digits).replace("-", "−");
}
