/** The web app's light theme, as far as files use it, by the names of its CSS variables. */
export const LIGHT_THEME: Record<string, string> = {
  surface: "#ffffff",
  line: "#e4e4e0",
  ink: "#1b1c1e",
  muted: "#5f6268",
  "warn-soft": "#fcf3db",
  "series-1": "#0072b2",
  "series-2": "#d55e00",
  "series-3": "#009e73",
  "series-4": "#cc79a7",
  "series-5": "#e69f00",
  "series-6": "#56b4e9",
  "series-7": "#332288",
  "series-8": "#77797e",
};
