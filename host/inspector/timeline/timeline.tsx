import type { JSX } from "preact";
import { hex } from "../../phrases.js";
import type { LiveCurve } from "../../snapshot/history.js";
import type { Subject } from "../state/subject.js";
import { blockName, formatCount, formatSize } from "../text.js";
import { Canvas, fractionAt, type Surface } from "../widgets/canvas.js";

const MARGIN = 3;

export function Timeline({ subject }: { subject: Subject }): JSX.Element | null {
  const { history } = subject.typed.value;
  if (history.length === 0) return null;
  const curve = subject.curve.value;
  const step = subject.step.value ?? history.length;
  const event = step > 0 ? history.at(step - 1) : undefined;
  const what = event
    ? `${event.freedAt ? "freed" : "allocated"} ${blockName(event)} at ${hex(event.address)}`
    : "before the first event";
  const baseline = subject.baseline.value;
  const mark = typeof baseline === "number" ? baseline : undefined;
  const isBehind = step < history.length && !subject.hasPastBytes;
  const moves = { Home: 0, ArrowLeft: step - 1, ArrowRight: step + 1, End: history.length };
  const button = (label: string, glyph: string, to: number): JSX.Element => (
    <button aria-label={label} title={label} onClick={() => subject.travel(to)}>
      {glyph}
    </button>
  );
  const scrub = (pointer: PointerEvent): void => {
    if (pointer.buttons === 1)
      subject.travel(Math.floor(fractionAt(pointer) * (history.length + 1)));
  };

  return (
    <section class="timeline" aria-label="Timeline">
      <div class="bar">
        <h2>Timeline</h2>
        <span class="joined">
          {button("First step", "«", moves.Home)}
          {button("Step back", "‹", moves.ArrowLeft)}
          {button("Step forward", "›", moves.ArrowRight)}
          {button("Last step", "»", moves.End)}
        </span>
        <button
          title="Measure the growth from this step"
          onClick={() => {
            subject.baseline.value = step;
            subject.view.value = "growth";
          }}
        >
          Mark
        </button>
        <output class="event" aria-label="Event">
          <span class="dim">
            {step}/{history.length}
          </span>{" "}
          {what}
        </output>
        <ul class="legend" aria-label="Live">
          <li class="key-block">{formatSize(curve.bytes[step]!)}</li>
          <li class="key-count">{formatCount(curve.counts[step]!, "block")}</li>
        </ul>
      </div>
      {isBehind && (
        <p class="behind">The blocks are those of this step. The bytes are the latest.</p>
      )}
      <Canvas
        role="slider"
        aria-label="Step"
        aria-valuemin={0}
        aria-valuemax={history.length}
        aria-valuenow={step}
        aria-valuetext={what}
        tabIndex={0}
        draw={(surface) => drawCurves(surface, curve, step, mark)}
        onPointerDown={(pointer) => {
          pointer.currentTarget.setPointerCapture(pointer.pointerId);
          scrub(pointer);
        }}
        onPointerMove={scrub}
        onKeyDown={(key) => {
          if (!Object.hasOwn(moves, key.key)) return;
          key.preventDefault();
          subject.travel(moves[key.key as keyof typeof moves]);
        }}
      />
    </section>
  );
}

function drawCurves(
  surface: Surface,
  { bytes, counts }: LiveCurve,
  step: number,
  mark: number | undefined,
): void {
  const { context, width, height, color } = surface;
  const [area, peak] = outlineOf(bytes, surface);
  context.strokeStyle = color("block");
  context.lineWidth = 1.5;
  const filled = new Path2D(area);
  filled.lineTo(width, height);
  filled.lineTo(0, height);
  context.fillStyle = color("block-fill");
  context.fill(filled);
  context.stroke(area);
  context.strokeStyle = color("arena");
  context.setLineDash([4, 3]);
  context.stroke(outlineOf(counts, surface)[0]);

  const label = `peak ${formatSize(peak)}`;
  context.fillStyle = color("surface");
  context.fillRect(0, 0, context.measureText(label).width + 6, 13);
  const rule = (at: number, name: string): void => {
    context.fillStyle = color(name);
    context.fillRect(((at + 0.5) / bytes.length) * (width - 2), 0, 2, height);
  };
  if (mark !== undefined) rule(mark, "pointer");
  rule(step, "text");
  context.fillText(label, 0, 6);
}

/** A staircase from 0 to the greatest value. A pixel that spans many steps shows their highest. */
function outlineOf(values: Float64Array, { width, height }: Surface): [Path2D, number] {
  const columns = Math.min(values.length, width);
  const highs = new Float64Array(columns);
  values.forEach((value, step) => {
    const column = Math.floor((step * columns) / values.length);
    highs[column] = Math.max(highs[column]!, value);
  });
  const peak = Math.max(...highs);
  const path = new Path2D();
  highs.forEach((high, column) => {
    const y = height - 1 - (high / (peak || 1)) * (height - 1 - MARGIN);
    path.lineTo((column / columns) * width, y);
    path.lineTo(((column + 1) / columns) * width, y);
  });
  return [path, peak];
}
