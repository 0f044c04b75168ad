// One memory that the page has open, and where the user is in it. All the views read this, which
// is what links them.

import { batch, computed, signal } from "@preact/signals";
import type { Finding } from "../../check/index.js";
import type { Layout } from "../../index.js";
import { hex } from "../../phrases.js";
import { valueOfBlock, type Typed } from "../../snapshot/analysis/block-type.js";
import { blocksAt, liveCurve } from "../../snapshot/history.js";
import type { Snapshot } from "../../snapshot/index.js";
import { STATIC } from "../../snapshot/model.js";
import { Analyst } from "../analysing/analyst.js";
import { around, reveal, type Span } from "../map/viewport.js";
import { formatSize } from "../text.js";

export type Sidebar = "workbench" | "blocks" | "sites" | "types" | "findings";
export type View = "bytes" | "holders" | "growth" | "flame";

interface Visit {
  readonly selection: Span;
  readonly viewedAs: Typed | undefined;
}

export class Subject {
  readonly snapshot;
  readonly analyst: Analyst;
  /** What to look for, in a scene. */
  caption = "";
  readonly sidebar;
  /** How many events of the history have happened. Undefined is the present. */
  readonly step = signal<number | undefined>(undefined);
  readonly selection = signal<Span>({ address: 0, size: 1 });
  /** A type that the user has laid over some bytes. */
  readonly viewedAs = signal<Typed | undefined>(undefined);
  readonly finding = signal<Finding | undefined>(undefined);
  /** Where the user was before each jump. */
  readonly trail = signal<readonly Visit[]>([]);
  /** What the heap map shows. */
  readonly viewport = signal<Span>({ address: 0, size: 1 });
  readonly topRow = signal(0);
  /** The byte that each edited address had at first. */
  readonly #edits = signal<ReadonlyMap<number, number>>(new Map());

  readonly view = signal<View>("bytes");
  /** What the growth is measured from: a step of the history, or another subject. */
  readonly baseline = signal<number | Subject | undefined>(undefined);

  /** The snapshot with its inferred types, once those are known. */
  readonly typed = computed(() => this.analyst.result.value?.snapshot ?? this.snapshot.value);
  readonly curve = computed(() => liveCurve(this.snapshot.value));
  readonly blocks = computed(() => blocksAt(this.typed.value, this.step.value ?? Infinity));
  readonly block = computed(() => this.blocks.value.around(this.selection.value.address));
  /** The value that the selection is in. */
  readonly focus = computed((): Typed | undefined => {
    const [viewed, block] = [this.viewedAs.value, this.block.value];
    const offset = this.selection.value.address - (viewed?.address ?? NaN);
    if (viewed && offset >= 0 && offset < viewed.type.size) return viewed;
    return block && valueOfBlock(block);
  });

  constructor(
    readonly title: string,
    snapshot: Snapshot,
  ) {
    this.snapshot = signal(snapshot);
    this.analyst = new Analyst(this.snapshot);
    const { findings, source } = snapshot;
    const list = source === "module" ? "types" : "blocks";
    this.sidebar = signal<Sidebar>(findings.length > 0 ? "findings" : list);
    this.lookAround();
    if (findings[0]) this.showFinding(findings[0]);
    this.trail.value = [];
  }

  /** The bytes and regions at the current step. A file has them only for its last. */
  get shown(): Snapshot {
    return this.snapshot.value;
  }

  get hasPastBytes(): boolean {
    return false;
  }

  isChanged(address: number): boolean {
    const first = this.#edits.value.get(address);
    return first !== undefined && first !== this.shown.memory[address];
  }

  write(address: number, bytes: Uint8Array): void {
    if (this.step.value !== undefined) throw new Error("the past cannot be edited: go to the end");
    this.checkRange(address + bytes.length - 1);
    this.store(address, bytes);
  }

  select(address: number, size = 1): void {
    this.selection.value = { address, size: Math.max(size, 1) };
    this.viewport.value = reveal(this.viewport.value, address, this.shown.memory.length);
  }

  /** Selects, so that `goBack` returns. */
  jump(address: number, size = 1, type?: Layout): void {
    this.checkRange(address);
    batch(() => {
      const here = { selection: this.selection.value, viewedAs: this.viewedAs.value };
      this.trail.value = [...this.trail.value, here];
      this.viewedAs.value = undefined;
      this.select(address, size);
      const known = this.focus.value;
      const isKnown = known?.address === address && known.type.name === type?.name;
      if (type && !isKnown) this.viewedAs.value = { address, type };
    });
  }

  /** Jumps to the block that holds an address, if there is one at this step. */
  jumpToBlock(address: number | undefined): void {
    const block = address === undefined ? undefined : this.blocks.value.around(address);
    if (block) this.jump(block.address, block.size);
  }

  goBack(): void {
    const visit = this.trail.value.at(-1);
    if (!visit) return;
    batch(() => {
      this.trail.value = this.trail.value.slice(0, -1);
      this.viewedAs.value = visit.viewedAs;
      this.select(visit.selection.address, visit.selection.size);
    });
  }

  showFinding(finding: Finding): void {
    const { memory } = this.snapshot.value;
    const { address, size } = finding.kind === "leak" ? (finding.block ?? finding) : finding;
    const { block = finding } = finding;
    batch(() => {
      this.step.value = undefined;
      this.finding.value = finding;
      if (address >= memory.length) return;
      this.viewport.value = around(block, memory.length, 16);
      this.jump(address, Math.min(size, memory.length - address));
    });
  }

  /** Goes to a step of the history, and selects the block that changed at it. */
  travel(step: number): void {
    const { history } = this.snapshot.value;
    const reached = Math.max(0, Math.min(step, history.length));
    const event = reached > 0 ? history.at(reached - 1) : undefined;
    batch(() => {
      this.step.value = reached < history.length ? reached : undefined;
      if (event) this.select(event.address, event.size);
    });
  }

  /** Fits the map to the heap, or else to the static data, and selects the first block of it. */
  lookAround(): void {
    const { blocks, regions, memory } = this.snapshot.value;
    const { kinds } = blocks.catalogue;
    const index = blocks.columns.kind.findIndex((kind) => kinds[kind]!.allocator !== STATIC);
    const [first, last] = [blocks.at(Math.max(index, 0)), blocks.at(-1)];
    const spans: Span[] = regions.filter(({ kind }) => kind === (index < 0 ? "static" : "arena"));
    if (first && last) spans.push(first, last);
    if (spans.length === 0) spans.push({ address: 0, size: memory.length });
    const address = Math.min(...spans.map((span) => span.address));
    const size = Math.max(...spans.map((span) => span.address + span.size)) - address;
    this.viewport.value = around({ address, size }, memory.length, 1.1);
    this.select(first?.address ?? address, first?.size);
  }

  protected store(address: number, bytes: Uint8Array): void {
    const { memory } = this.snapshot.value;
    const before = Array.from(bytes, (_, i) => [address + i, memory[address + i]!] as const);
    memory.set(bytes, address);
    batch(() => {
      this.#edits.value = new Map([...before, ...this.#edits.value]);
      this.snapshot.value = { ...this.snapshot.value };
    });
  }

  private checkRange(address: number): void {
    const { length } = this.shown.memory;
    if (!(address >= 0 && address < length))
      throw new Error(`${hex(address)} is outside this memory of ${formatSize(length)}`);
  }
}
