// Source lines from `linmem inspect`. Any other host of the page is never asked for anything.

import type { SourceAnswer } from "../../snapshot/sources.js";

export type ServedSources = "some" | "none";

let served: ServedSources | undefined;

/** For the page that `linmem inspect` serves, before anything is drawn. */
export function expectSources(sources: ServedSources): void {
  served = sources;
}

/** Undefined if there is no server to ask. Never rejects. */
export async function askServer(file: string, line: number): Promise<SourceAnswer | undefined> {
  if (served === undefined) return undefined;
  if (served === "none")
    return { problem: "To see the source lines here, run linmem inspect with --source DIR." };
  try {
    const response = await fetch(`source?${new URLSearchParams({ file, line: String(line) })}`);
    return (await response.json()) as SourceAnswer;
  } catch {
    // It has stopped, or another run has its port. Each further request would log an error.
    served = undefined;
    return { problem: "The server has stopped, so no source can be read." };
  }
}
