import { useSyncExternalStore } from "react";
import { Observable } from "./observable";
import { DARK, LIGHT, type Palette } from "./player/palette";

const STORAGE_KEY = "walkscope.theme";

/** The system's theme, until the viewer chooses the other. */
class Theme extends Observable {
  dark = false;
  private readonly system = matchMedia("(prefers-color-scheme: dark)");

  constructor() {
    super();
    this.system.addEventListener("change", () => this.restore());
    this.restore();
  }

  get palette(): Palette {
    return this.dark ? DARK : LIGHT;
  }

  toggle(): void {
    this.apply(!this.dark);
    if (this.dark === this.system.matches) storage()?.removeItem(STORAGE_KEY);
    else storage()?.setItem(STORAGE_KEY, this.dark ? "dark" : "light");
  }

  private restore(): void {
    const chosen = storage()?.getItem(STORAGE_KEY);
    this.apply(chosen ? chosen === "dark" : this.system.matches);
  }

  private apply(dark: boolean): void {
    this.dark = dark;
    const { dataset, style } = document.documentElement;
    const { background: stage, ink, muted, accent } = this.palette;
    dataset.theme = dark ? "dark" : "light";
    for (const [name, colour] of Object.entries({ stage, ink, muted, accent })) style.setProperty(`--${name}`, colour);
    this.notify();
  }
}

/** A browser that blocks site data throws at the mere mention of its storage. */
export function storage(): Storage | null {
  try {
    return localStorage;
  } catch {
    return null;
  }
}

export const theme = new Theme();

export function usePalette(): Palette {
  return useSyncExternalStore(theme.subscribe, () => theme.palette);
}
