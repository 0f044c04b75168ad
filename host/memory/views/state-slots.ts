// Where a view keeps its state if no code can be generated. V8 has one record of the classes that it
// has seen for each place in the source, and inlines an access by symbol only while that record has
// four or fewer. So the same access is written many times, and each copy serves four classes. The
// last serves all the rest, more slowly.

import type { Lease } from "../lease.js";

/** Not exported, since the engine would then load it at each use. */
const STATE = /* @__PURE__ */ Symbol("state");

export interface State {
  readonly lease: Lease;
  readonly address: number;
}

type Stateful = object & { [STATE]?: State };

interface Slot {
  readonly get: (view: Stateful) => State;
  readonly set: (view: Stateful, state: State) => unknown;
}

const CLASSES_PER_COPY = 4;

const COPIES: readonly Slot[] = [
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
  { get: (view) => view[STATE]!, set: (view, state) => (view[STATE] = state) },
];

let served = 0;

/** With this in its chain, a view's first assignment stops short of the proxy that refuses names. */
export function declareState(prototype: object): void {
  Object.defineProperty(prototype, STATE, { writable: true });
}

export function nextSlot(): Slot {
  return COPIES[Math.min(Math.floor(served++ / CLASSES_PER_COPY), COPIES.length - 1)]!;
}
