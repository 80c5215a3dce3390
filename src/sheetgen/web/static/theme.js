// Light or dark: as the system is, until the button says otherwise.

import { iconButton } from "./controls.js";
import { recall, remember } from "./settings.js";

const system = () => (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
const root = document.documentElement;
root.dataset.theme = recall("theme", "");

function toggle() {
  const other = (root.dataset.theme || system()) === "dark" ? "light" : "dark";
  root.dataset.theme = other === system() ? "" : other;
  remember("theme", root.dataset.theme);
}

export const themeButton = () => iconButton("theme", "Light or dark", toggle);
