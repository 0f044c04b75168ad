// The long part of an analysis. Its result is mostly typed arrays, so a worker can hand it over.

import type { Snapshot } from "../model.js";
import { graphOf, type Graph } from "./graph.js";
import { Locator } from "./locator.js";
import { pathsIn, type Paths } from "./paths.js";
import type { Advance } from "./progress.js";
import { retainedBy, type Retained } from "./retained.js";
import { Slots } from "./slots.js";
import { typedKindsOf, withKinds, type TypedKinds } from "./typed-kinds.js";
import { inferTypes } from "./typing.js";

export interface Survey {
  readonly kinds: TypedKinds;
  readonly graph: Graph;
  readonly paths: Paths;
  readonly retained: Retained;
}

export function surveyOf(snapshot: Snapshot, advance: Advance = () => {}): Survey {
  const between = (from: number, to: number): Advance => {
    advance(from);
    return (done) => advance(from + done * (to - from));
  };
  const locator = new Locator(snapshot.blocks);
  const slots = new Slots(snapshot.memory);
  const kinds = typedKindsOf(snapshot, inferTypes(snapshot, locator, slots, between(0, 0.4)));
  const typed = withKinds(snapshot, kinds);
  const graph = graphOf(typed, locator, slots, between(0.4, 0.7));
  // The checker knew which block of a lost ring was the oldest.
  const leaks = snapshot.findings.filter(({ kind }) => kind === "leak");
  const leaders = leaks.map(({ address }) => locator.indexOf(address)).filter((node) => node >= 0);
  const paths = pathsIn(graph, typed.blocks.columns.freedAt, leaders);
  const retained = retainedBy(typed.blocks, graph, paths, between(0.75, 1));
  advance(1);
  return { kinds, graph, paths, retained };
}
