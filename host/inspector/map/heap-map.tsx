import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { hex } from "../../phrases.js";
import type { Subject } from "../state/subject.js";
import { formatSize } from "../text.js";
import { Canvas, fractionAt } from "../widgets/canvas.js";
import { drawDetail, drawOverview, type Picture } from "./draw.js";
import { around, within, zoom } from "./viewport.js";

const LEGEND = ["static", "stack", "block", "arena", "freed", "free"];
/** A press that moves less than this many pixels is a click. */
const CLICK_SLACK = 3;
const ZOOM_PER_WHEEL_PIXEL = 1.003;

export function HeapMap({ subject }: { subject: Subject }): JSX.Element {
  const { shown } = subject;
  const size = shown.memory.length;
  const viewport = within(subject.viewport.value, size);
  const picture: Picture = {
    shown,
    viewport,
    blocks: subject.blocks.value,
    findings: subject.step.value === undefined ? shown.findings : [],
    selection: subject.selection.value,
  };
  const drag = useRef<{ x: number; address: number; hasMoved: boolean }>(undefined);

  const panTo = (address: number): void => {
    subject.viewport.value = within({ ...viewport, address }, size);
  };
  const zoomBy = (factor: number, anchor = selectionAnchor(picture)): void => {
    subject.viewport.value = zoom(subject.viewport.value, factor, anchor, size);
  };
  const fitBlock = (): void => {
    subject.viewport.value = around(subject.block.value ?? picture.selection, size, 1.25);
  };
  const keys: Record<string, (() => void) | undefined> = {
    "+": () => zoomBy(0.5),
    "=": () => zoomBy(0.5),
    "-": () => zoomBy(2),
    "0": () => zoomBy(Infinity),
    Enter: fitBlock,
    ArrowLeft: () => panTo(viewport.address - viewport.size / 4),
    ArrowRight: () => panTo(viewport.address + viewport.size / 4),
  };

  const onOverviewPointer = (event: PointerEvent): void => {
    if (event.buttons === 1) panTo(fractionAt(event) * size - viewport.size / 2);
  };
  const onPointerMove = ({ clientX, currentTarget }: PointerEvent): void => {
    const start = drag.current;
    if (!start || (!start.hasMoved && Math.abs(clientX - start.x) < CLICK_SLACK)) return;
    start.hasMoved = true;
    const { clientWidth } = currentTarget as Element;
    panTo(start.address - ((clientX - start.x) / clientWidth) * viewport.size);
  };
  const onPointerUp = (event: PointerEvent): void => {
    const wasClick = drag.current?.hasMoved === false;
    drag.current = undefined;
    if (!wasClick || size === 0) return;
    const address = Math.min(
      Math.floor(viewport.address + fractionAt(event) * viewport.size),
      size - 1,
    );
    const block = picture.blocks.around(address);
    if (block && block.size < viewport.size) subject.jump(block.address, block.size);
    else subject.jump(address);
  };

  return (
    <section class="map" aria-label="Heap map">
      <div class="bar">
        <h2>Heap map</h2>
        <ul class="legend">
          {LEGEND.map((name) => (
            <li class={`key-${name}`}>{name}</li>
          ))}
        </ul>
        <span class="spacer" />
        <output class="dim" aria-label="Shown" title={`From ${hex(Math.floor(viewport.address))}`}>
          {formatSize(Math.round(viewport.size))} of {formatSize(size)}
        </output>
        <span class="joined">
          <button aria-label="Zoom out" title="Zoom out (-)" onClick={keys["-"]}>
            −
          </button>
          <button aria-label="Zoom in" title="Zoom in (+)" onClick={keys["+"]}>
            +
          </button>
          <button title="Show the whole memory (0)" onClick={keys["0"]}>
            All
          </button>
        </span>
      </div>
      <Canvas
        class="overview"
        aria-hidden
        draw={(surface) => drawOverview(surface, picture)}
        onPointerDown={onOverviewPointer}
        onPointerMove={onOverviewPointer}
      />
      <Canvas
        class="detail"
        role="img"
        aria-label="Blocks and regions. Plus and minus zoom, the arrows pan, and Enter fits the selected block."
        tabIndex={0}
        draw={(surface) => drawDetail(surface, picture)}
        onKeyDown={(event) => {
          if (!keys[event.key] || event.ctrlKey || event.metaKey) return;
          event.preventDefault();
          keys[event.key]!();
        }}
        onWheel={(event) => {
          event.preventDefault();
          zoomBy(ZOOM_PER_WHEEL_PIXEL ** event.deltaY, fractionAt(event));
        }}
        onPointerDown={({ currentTarget, pointerId, clientX }) => {
          currentTarget.setPointerCapture(pointerId);
          drag.current = { x: clientX, address: viewport.address, hasMoved: false };
        }}
        onPointerMove={onPointerMove}
        onPointerUp={onPointerUp}
        onDblClick={fitBlock}
      />
    </section>
  );
}

/** Zooming closes in on the selection, if that is in sight. */
function selectionAnchor({ viewport, selection }: Picture): number {
  const fraction = (selection.address + 0.5 - viewport.address) / viewport.size;
  return fraction >= 0 && fraction <= 1 ? fraction : 0.5;
}
