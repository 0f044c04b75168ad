// A function that finds the end of a string several bytes at a time reads past it, and that is no fault.

import type { Plan } from "./plan.js";

export const VECTOR_SIZE = 16;

export interface Search {
  readonly words: boolean;
  /** Where its vectors may be read from: anywhere, or only from an aligned address. */
  readonly vectors: "anywhere" | "aligned" | undefined;
}

export function searchOf({ program, quirks }: Plan, index: number): Search {
  if (quirks.searches.includes(index)) return { words: true, vectors: "anywhere" };
  const { searchesWords, searchesVectors, loops } = program.survey[index]!;
  const from = loops ? "anywhere" : "aligned";
  return { words: searchesWords, vectors: searchesVectors ? from : undefined };
}
