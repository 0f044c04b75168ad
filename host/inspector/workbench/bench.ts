// A running sandbox, as a subject. It takes a snapshot after each change, and keeps the recent ones
// so that the timeline can show the bytes as they were.

import { batch, computed } from "@preact/signals";
import { array, createSandbox, u8, type Arena, type Sandbox } from "../../index.js";
import { recordHistory, takeSnapshot, type Snapshot } from "../../snapshot/index.js";
import { Subject } from "../state/subject.js";

const MAX_KEPT_BYTES = 64 << 20;
const ARENA_CHUNK_SIZE = 256;

export class Bench extends Subject {
  readonly #moments: Snapshot[];
  #arena: Arena | undefined;
  /** The last moment that had got no further than the current step, or -1. */
  readonly #moment = computed(() => {
    const step = this.step.value ?? this.snapshot.value.history.length;
    return this.#moments.findLastIndex(({ history }) => history.length <= step);
  });

  static async create(title: string): Promise<Bench> {
    const sandbox = await createSandbox();
    recordHistory(sandbox.heap);
    return new Bench(title, sandbox);
  }

  private constructor(
    title: string,
    readonly sandbox: Sandbox,
  ) {
    super(title, takeSnapshot(sandbox.heap, { name: title, module: sandbox.bytes }));
    this.#moments = [this.snapshot.value];
    this.sidebar.value = "workbench";
  }

  /** It is made when it is first used. */
  get arena(): Arena {
    return (this.#arena ??= this.sandbox.heap.arena({ chunkSize: ARENA_CHUNK_SIZE }));
  }

  override get shown(): Snapshot {
    const past = this.step?.value === undefined ? undefined : this.#moments[this.#moment.value];
    return past ?? this.snapshot.value;
  }

  override get hasPastBytes(): boolean {
    return this.#moment.value >= 0;
  }

  override isChanged(address: number): boolean {
    const before = this.#moments[this.#moment.value - 1];
    return !!before && (before.memory[address] ?? 0) !== this.shown.memory[address];
  }

  /** Runs something that changes the memory, and shows the result even if it throws. */
  act<T>(action: (sandbox: Sandbox) => T): T {
    try {
      return action(this.sandbox);
    } finally {
      const { heap, bytes } = this.sandbox;
      const snapshot = takeSnapshot(heap, { name: this.title, module: bytes });
      const room = Math.max(2, Math.floor(MAX_KEPT_BYTES / snapshot.memory.length));
      this.#moments.splice(0, this.#moments.push(snapshot) - room);
      batch(() => {
        this.step.value = undefined;
        this.snapshot.value = snapshot;
      });
    }
  }

  protected override store(address: number, bytes: Uint8Array): void {
    this.act(({ heap }) => heap.write(array(u8, bytes.length), address, bytes));
  }
}
