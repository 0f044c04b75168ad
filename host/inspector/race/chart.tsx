import type { JSX } from "preact";
import { Canvas, type Surface } from "../widgets/canvas.js";
import { ALL_CONTENDERS, CONTENDERS, type ByContender } from "./protocol.js";

const MARGIN = { left: 72, right: 16, top: 14, bottom: 26 };
const X_TICKS = 6;
/** As the keys in race.css. */
const PENS: ByContender<{ color: string; dash: number[] }> = {
  arena: { color: "arena", dash: [] },
  inArena: { color: "float", dash: [12, 3] },
  managed: { color: "block", dash: [6, 3] },
  manual: { color: "static", dash: [2, 3] },
};

interface Props {
  readonly title: string;
  readonly note: string;
  /** The length of the whole race. */
  readonly frames: number;
  readonly framesPerPoint: number;
  readonly points: ByContender<readonly number[]>;
  /** The powers of ten that the axis spans until there are points. */
  readonly decades: readonly [number, number];
  readonly format: (value: number) => string;
}

/** The scale is logarithmic, because the contenders are tens of times apart. */
export function Chart(props: Props): JSX.Element {
  return (
    <section class="card chart" aria-label={props.title}>
      <div class="bar">
        <h2>{props.title}</h2>
        <span class="dim">{props.note}</span>
      </div>
      <Canvas
        role="img"
        aria-label={`${props.title} by frame, for ${Object.values(CONTENDERS).join(", ")}`}
        draw={(surface) => draw(surface, props)}
      />
    </section>
  );
}

function draw({ context, width, height, color }: Surface, props: Props): void {
  const { frames, framesPerPoint, points, format } = props;
  const [low, high] = decadesOf(Object.values(points).flat()) ?? props.decades;
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const xOf = (frame: number): number => MARGIN.left + (frame / frames) * (right - MARGIN.left);
  const yOf = (power: number): number =>
    bottom - Math.max(0, Math.min(1, (power - low) / (high - low))) * (bottom - MARGIN.top);

  context.textAlign = "right";
  for (let power = low; power <= high; power++) {
    context.fillStyle = color("line");
    context.fillRect(MARGIN.left, Math.round(yOf(power)), right - MARGIN.left, 1);
    context.fillStyle = color("dim");
    context.fillText(format(10 ** power), MARGIN.left - 8, yOf(power));
  }
  for (let tick = 0; tick <= X_TICKS; tick++) {
    const frame = Math.round((tick * frames) / X_TICKS);
    context.textAlign = tick === 0 ? "left" : tick === X_TICKS ? "right" : "center";
    context.fillText(tick === 0 ? "frame 0" : String(frame), xOf(frame), bottom + 13);
  }

  context.lineWidth = 1.5;
  context.lineJoin = "round";
  for (const contender of ALL_CONTENDERS) {
    const line = new Path2D();
    points[contender].forEach((value, index) => {
      // A lone point still needs a length.
      if (index === 0) line.moveTo(xOf(0), yOf(Math.log10(value)));
      line.lineTo(xOf((index + 1) * framesPerPoint), yOf(Math.log10(value)));
    });
    context.strokeStyle = color(PENS[contender].color);
    context.setLineDash(PENS[contender].dash);
    context.stroke(line);
  }
}

function decadesOf(values: readonly number[]): [number, number] | undefined {
  const powers = values.map(Math.log10).filter(Number.isFinite);
  if (powers.length === 0) return undefined;
  return [Math.floor(Math.min(...powers)), Math.floor(Math.max(...powers)) + 1];
}
