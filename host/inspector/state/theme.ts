import { computed, effect, signal } from "@preact/signals";

type Theme = "light" | "dark";

const KEY = "linmem-theme";
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const system = signal<Theme>(prefersDark.matches ? "dark" : "light");
const chosen = signal(withStorage((storage) => storage.getItem(KEY) as Theme | null));
prefersDark.addEventListener(
  "change",
  ({ matches }) => (system.value = matches ? "dark" : "light"),
);

/** The system's, until the user picks one. */
export const theme = computed(() => chosen.value ?? system.value);
effect(() => void (document.documentElement.dataset.theme = theme.value));

export function toggleTheme(): void {
  chosen.value = theme.value === "dark" ? "light" : "dark";
  withStorage((storage) => storage.setItem(KEY, theme.value));
}

/**
 * A browser may refuse storage, and in a user's page it is not ours to write in. Then the choice
 * lasts as long as the page.
 */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return frameElement ? undefined : use(localStorage);
  } catch {
    return undefined;
  }
}
