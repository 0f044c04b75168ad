// Paints the heap map. Where blocks are narrower than a pixel, a column's height is how full it is,
// so the work follows the width of the canvas and not the number of blocks.

import type { Finding } from "../../check/index.js";
import { hex } from "../../phrases.js";
import type { BlockList, Snapshot, SnapshotBlock } from "../../snapshot/index.js";
import { STATIC } from "../../snapshot/model.js";
import { lastAtMost } from "../../sorted.js";
import { REGION_NAMES, blockName, hexDigits } from "../text.js";
import type { Surface } from "../widgets/canvas.js";
import type { Span } from "./viewport.js";

export interface Picture {
  readonly shown: Snapshot;
  readonly blocks: BlockList;
  readonly findings: readonly Finding[];
  readonly viewport: Span;
  readonly selection: Span;
}

interface Lane {
  readonly top: number;
  readonly height: number;
}

const REGIONS: Lane = { top: 0, height: 18 };
const BLOCKS: Lane = { top: 20, height: 36 };
const SELECTION: Lane = { top: 53, height: 4 };
const RULER_TOP = 59;
const MIN_TICK_GAP = 90;
const MIN_BYTE_WIDTH = 20;

export function drawOverview(surface: Surface, { shown, blocks, viewport }: Picture): void {
  const painter = new Painter(surface, { address: 0, size: shown.memory.length });
  const lane = { top: 2, height: surface.height - 4 };
  painter.fill(painter.view, lane, "free");
  for (const region of shown.regions) painter.fill(region, lane, `${region.kind}-fill`);
  painter.density(blocks, lane);
  painter.outline(viewport, { top: 0, height: surface.height }, "text", 1.5, 5);
}

export function drawDetail(surface: Surface, picture: Picture): void {
  const { shown, blocks, findings, viewport, selection } = picture;
  const painter = new Painter(surface, viewport);
  const showsBytes = surface.width / viewport.size >= MIN_BYTE_WIDTH;
  const named = showsBytes ? { ...BLOCKS, height: BLOCKS.height / 2 } : BLOCKS;
  painter.fill(viewport, BLOCKS, "free");
  for (const region of shown.regions) {
    const { kind, address, size, cursor } = region;
    const used =
      cursor === undefined ? 0 : kind === "stack" ? address + size - cursor : cursor - address;
    painter.fill(region, REGIONS, `${kind}-fill`);
    painter.fill(region, BLOCKS, `${kind}-wash`);
    const amount = cursor === undefined ? "" : ` · ${used} of ${size} B`;
    painter.label(region, REGIONS, REGION_NAMES[kind] + amount);
  }

  const first = lastAtMost(blocks.columns.address, viewport.address);
  const last = lastAtMost(blocks.columns.address, viewport.address + viewport.size);
  if (last - first > surface.width / 3) painter.density(blocks, BLOCKS);
  else
    for (let index = first; index <= last && index < blocks.length; index++)
      drawBlock(painter, blocks.at(index)!, named);

  const selected = blocks.around(selection.address);
  if (selected) painter.outline(selected, BLOCKS, "text", 1.5, 3, !!selected.freedAt);
  if (showsBytes) painter.bytes(shown.memory);
  for (const { cursor } of shown.regions) if (cursor !== undefined) painter.cursor(cursor);
  for (const { address } of findings) painter.marker(address);
  painter.fill(selection, SELECTION, "text", 4);
  painter.ruler();
}

function drawBlock(painter: Painter, block: SnapshotBlock, named: Lane): void {
  const kind =
    block.allocator === STATIC || block.allocator === "arena" ? block.allocator : "block";
  const style = block.freedAt ? "freed" : kind;
  painter.fill(block, BLOCKS, `${style}-fill`);
  painter.outline(block, BLOCKS, style, 1, 1, !!block.freedAt);
  painter.label(block, named, block.freedAt ? "freed" : blockName(block));
}

const liveTotals = new WeakMap<BlockList, Float64Array>();

/** How many live bytes lie below an address. */
function liveBelow(blocks: BlockList): (limit: number) => number {
  const { address, size, freedAt } = blocks.columns;
  const totals = liveTotals.get(blocks) ?? new Float64Array(blocks.length + 1);
  if (!liveTotals.has(blocks))
    for (let i = 0; i < size.length; i++) totals[i + 1] = totals[i]! + (freedAt[i] ? 0 : size[i]!);
  liveTotals.set(blocks, totals);
  return (limit) => {
    if (blocks.length === 0) return 0;
    const index = lastAtMost(address, limit);
    return Math.min(totals[index]! + Math.max(0, limit - address[index]!), totals[index + 1]!);
  };
}

class Painter {
  constructor(
    private readonly surface: Surface,
    readonly view: Span,
  ) {}

  fill(span: Span, { top, height }: Lane, color: string, least = 1): void {
    const [left, width] = this.extent(span, least);
    this.using(color).fillRect(left, top, width, height);
  }

  outline(
    span: Span,
    lane: Lane,
    color: string,
    line: number,
    least: number,
    dashed = false,
  ): void {
    const [left, width] = this.extent(span, least);
    const context = this.using(color);
    context.lineWidth = line;
    context.setLineDash(dashed ? [3, 2] : []);
    if (width === 0) return;
    context.strokeRect(left + line / 2, lane.top + line / 2, width - line, lane.height - line);
  }

  /** As much of the text as fits, unless that is too little to read. */
  label(span: Span, { top, height }: Lane, text: string): void {
    const [left, width] = this.extent(span, 1);
    const context = this.using("text");
    const start = Math.max(left, 0);
    const room = Math.floor((left + width - start - 6) / context.measureText("0").width);
    if (room < Math.min(text.length, 4)) return;
    const fitted = text.length > room ? `${text.slice(0, room - 1)}…` : text;
    context.fillText(fitted, start + 4, top + height / 2 + 0.5);
  }

  density(blocks: BlockList, { top, height }: Lane): void {
    const below = liveBelow(blocks);
    const context = this.using("block");
    const perPixel = this.view.size / this.surface.width;
    for (let x = 0, before = below(this.view.address); x < this.surface.width; x++) {
      const after = below(this.view.address + (x + 1) * perPixel);
      const filled = after > before ? Math.max(3, ((after - before) / perPixel) * height) : 0;
      context.fillRect(x, top + height - filled, 1, filled);
      before = after;
    }
  }

  bytes(memory: Uint8Array): void {
    const { address, size } = this.view;
    const top = BLOCKS.top + BLOCKS.height / 2;
    for (let at = Math.floor(address); at < Math.min(address + size, memory.length); at++) {
      this.using("line-strong").fillRect(Math.round(this.x(at)), top, 1, BLOCKS.height / 2);
      this.centred(hexDigits(memory[at]!, 2), this.x(at + 0.5), top + BLOCKS.height / 4, "text");
    }
  }

  cursor(address: number): void {
    const x = Math.round(this.x(address));
    const context = this.using("text");
    context.fillRect(x - 0.75, BLOCKS.top, 1.5, BLOCKS.height);
    context.fill(new Path2D(`M${x - 5} ${BLOCKS.top - 2}h10l-5 7z`));
  }

  marker(address: number): void {
    const bottom = BLOCKS.top + BLOCKS.height;
    this.using("fault").fill(new Path2D(`M${this.x(address + 0.5) - 6} ${bottom + 2}h12l-6 -11z`));
  }

  ruler(): void {
    const { address, size } = this.view;
    const gap = 2 ** Math.max(0, Math.ceil(Math.log2((size / this.surface.width) * MIN_TICK_GAP)));
    for (let at = Math.ceil(address / gap) * gap; at < address + size; at += gap) {
      const [x, text] = [Math.round(this.x(at)), hex(at)];
      this.using("line-strong").fillRect(x, RULER_TOP, 1, 12);
      const context = this.using("dim");
      if (x + 4 + context.measureText(text).width <= this.surface.width)
        context.fillText(text, x + 4, RULER_TOP + 8);
    }
  }

  private centred(text: string, x: number, y: number, color: string): void {
    const context = this.using(color);
    context.fillText(text, x - context.measureText(text).width / 2, y);
  }

  private x(address: number): number {
    return ((address - this.view.address) / this.view.size) * this.surface.width;
  }

  /** A span's left edge and width in whole pixels, cut just outside the canvas. */
  private extent({ address, size }: Span, least: number): [number, number] {
    const [start, end] = [this.x(address), this.x(address + size)];
    if (end < 0 || start > this.surface.width) return [0, 0];
    const left = Math.round(Math.max(start, -4));
    return [left, Math.max(Math.round(Math.min(end, this.surface.width + 4)) - left, least)];
  }

  private using(color: string): CanvasRenderingContext2D {
    const { context } = this.surface;
    context.fillStyle = context.strokeStyle = this.surface.color(color);
    return context;
  }
}
