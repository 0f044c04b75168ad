import type { JSX } from "preact";
import { printable } from "../../phrases.js";
import type { Analyst } from "./analyst.js";

/** Nothing, once the analysis is there. */
export function Progress({ analyst }: { analyst: Analyst }): JSX.Element | null {
  const [done, problem] = [analyst.progress.value, analyst.problem.value];
  if (problem) return <span class="progress fault">Not analysed: {printable(problem)}</span>;
  if (done === undefined) return null;
  return (
    <label class="progress dim">
      Analysing <progress value={done} />
    </label>
  );
}
