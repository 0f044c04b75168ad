// What is open, and what is in front.

import { batch, signal } from "@preact/signals";
import type { Layout } from "../../index.js";
import type { Subject } from "./subject.js";

export const page = signal<"memory" | "structs" | "race">("memory");
/** The workbench comes first, and stays. */
export const subjects = signal<readonly Subject[]>([]);
export const current = signal<Subject | undefined>(undefined);
/** The struct that the user is composing, which any address can be viewed as. */
export const composed = signal<Layout | undefined>(undefined);

/** Brings a subject to the front. A new one takes the place of `replaced`, or goes last. */
export function show(subject: Subject, replaced?: Subject): void {
  const open = subjects.value.map((each) => (each === replaced ? subject : each));
  batch(() => {
    subjects.value = open.includes(subject) ? open : [...open, subject];
    current.value = subject;
    page.value = "memory";
  });
}

/** Puts a subject before the others, and leaves in front whatever is there. */
export function prepend(subject: Subject): void {
  batch(() => {
    subjects.value = [subject, ...subjects.value];
    current.value ??= subject;
  });
}

export function close(subject: Subject): void {
  subject.analyst.stop();
  batch(() => {
    subjects.value = subjects.value.filter((each) => each !== subject);
    for (const { baseline } of subjects.value)
      if (baseline.value === subject) baseline.value = undefined;
    if (current.value === subject) current.value = subjects.value.at(-1);
  });
}
