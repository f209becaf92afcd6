import { Store, useStore } from "./store";

export type Theme = "light" | "dark";

/** The categories are Okabe and Ito's, and the ramps change in lightness, so that neither depends on telling red from green. */
const PALETTES = {
  light: {
    ground: "#e9edf1",
    area: "#fafbfc",
    border: "#c5cdd6",
    road: "#c6ccd4",
    mainRoad: "#9aa5b2",
    ink: "#17202a",
    faint: "#5a6775",
    halo: "#ffffff",
    rule: "#e2e7ec",
    danger: "#c43c00",
    ramp: ["#a5dcc0", "#4db9c4", "#2590bf", "#225ea8", "#102a75"],
    categories: ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#7a5c00"],
  },
  dark: {
    ground: "#0c1117",
    area: "#161d26",
    border: "#303b48",
    road: "#2e3845",
    mainRoad: "#4d5b6c",
    ink: "#e9eef4",
    faint: "#9aa8b7",
    halo: "#0c1117",
    rule: "#273240",
    danger: "#ff7a45",
    ramp: ["#46529b", "#2a819a", "#25ab84", "#7ad151", "#fde725"],
    categories: ["#56b4e9", "#e69f00", "#1fbf8f", "#cc79a7", "#3f7fe0", "#f0e442"],
  },
};

export type Palette = (typeof PALETTES)[Theme];

const KEY = "vaiven-theme";
const preference = matchMedia("(prefers-color-scheme: dark)");
const wanted = (): Theme => ((localStorage.getItem(KEY) ?? (preference.matches ? "dark" : "light")) === "dark" ? "dark" : "light");

export const theme = new Store(wanted());
theme.follow((value) => (document.documentElement.dataset.theme = value));
preference.addEventListener("change", () => theme.set(wanted()));

export function switchTheme(): void {
  localStorage.setItem(KEY, theme.value === "dark" ? "light" : "dark");
  theme.set(wanted());
}

export function usePalette(): Palette {
  return PALETTES[useStore(theme)];
}
