// Not a module, so that it runs before the first paint.
(() => {
  const STORED = "clearload-theme";
  const system = matchMedia("(prefers-color-scheme: dark)");
  const root = document.documentElement;

  function stored() {
    try {
      return localStorage.getItem(STORED);
    } catch {
      return null;
    }
  }

  function apply(theme = stored() ?? (system.matches ? "dark" : "light")) {
    root.dataset.theme = theme;
    const button = document.getElementById("theme");
    if (button) button.textContent = theme === "dark" ? "Light theme" : "Dark theme";
    dispatchEvent(new Event("themechange"));
  }

  apply();
  system.addEventListener("change", () => apply());
  addEventListener("DOMContentLoaded", () => {
    apply();
    document.getElementById("theme").addEventListener("click", () => {
      const theme = root.dataset.theme === "dark" ? "light" : "dark";
      apply(theme);
      // A choice that agrees with the system's goes back to following it.
      if ((theme === "dark") === system.matches) localStorage.removeItem(STORED);
      else localStorage.setItem(STORED, theme);
    });
  });
})();
