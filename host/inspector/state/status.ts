// The line at the foot of the page.

import { signal } from "@preact/signals";
import { messageOf } from "../../errors.js";
import { printable } from "../../phrases.js";

export const status = signal({
  text: "Drop a snapshot or a .wasm file anywhere to look inside it.",
  isError: false,
});

export function say(text: string): void {
  status.value = { text: printable(text), isError: false };
}

export function complain(error: unknown): void {
  status.value = { text: printable(messageOf(error)), isError: true };
}

/** Does what the user asked for, and shows why if it cannot be done. */
export function succeeds(action: () => unknown): boolean {
  if (status.value.isError) say("");
  try {
    action();
    return true;
  } catch (error) {
    complain(error);
    return false;
  }
}

export function reporting(action: () => Promise<unknown>): Promise<void> {
  return action().then(() => {}, complain);
}
