import type { JSX } from "preact";
import { complain } from "../state/status.js";
import { formatSize } from "../text.js";
import { Chart } from "./chart.js";
import { Controls } from "./controls.js";
import { figuresOf, formatDuration, formatRate, throughputOf } from "./figures.js";
import { ALL_CONTENDERS, CONTENDERS, byContender, type ByContender } from "./protocol.js";
import { Race } from "./race.js";

const MAX_POINTS = 120;
const COLUMNS = ["Objects", "Speed", "Median frame", "99th percentile", "Worst", "Peak memory"];

/** It outlives the page, so that a race goes on while another page is in front. */
const race = new Race(
  () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
  complain,
);

export function RacePage(): JSX.Element {
  const { frames, objectsPerFrame } = race.course.value;
  const { milliseconds } = race.progress.value;
  const times = byContender((contender) => milliseconds.map((frame) => frame[contender]));
  const framesPerPoint = Math.ceil(frames / MAX_POINTS);
  const pointsOf = (summarise: (group: number[]) => number): ByContender<number[]> =>
    byContender((contender) => groupsOf(times[contender], framesPerPoint).map(summarise));
  const slowest = framesPerPoint > 1 ? `The slowest of each ${framesPerPoint}. ` : "";

  return (
    <main class="cards race">
      <section class="card" aria-label="Race">
        <Controls race={race} />
        <Standings times={times} />
        <p class="dim">
          Each frame makes the objects, visits them and drops them. The contenders run the same
          AssemblyScript in a worker, each in its own memory, and must reach the same checksum.
        </p>
      </section>
      <Chart
        title="Throughput"
        note="Objects a second. Higher is better."
        points={pointsOf((group) => throughputOf(group, objectsPerFrame))}
        decades={[6, 9]}
        format={formatRate}
        {...{ frames, framesPerPoint }}
      />
      <Chart
        title="Frame time"
        note={`${slowest}Lower is better.`}
        points={pointsOf((group) => Math.max(...group))}
        decades={[-1, 2]}
        format={formatDuration}
        {...{ frames, framesPerPoint }}
      />
    </main>
  );
}

function Standings({ times }: { times: ByContender<number[]> }): JSX.Element {
  const figures = byContender((each) => figuresOf(times[each], race.course.value.objectsPerFrame));
  return (
    <table aria-label="Standings">
      <thead>
        <tr>
          {["Allocator", ...COLUMNS].map((column) => (
            <th scope="col">{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {ALL_CONTENDERS.map((contender) => {
          const { objectsPerSecond, median, percentile99, worst } = figures[contender];
          const speed = objectsPerSecond / figures.managed.objectsPerSecond;
          const cells = [
            formatRate(objectsPerSecond),
            Number.isFinite(speed) ? `${speed.toFixed(1)}×` : "–",
            ...[median, percentile99, worst].map((time = 0) => formatDuration(time)),
            formatSize(race.progress.value.memoryBytes[contender]),
          ];
          return (
            <tr>
              <th scope="row" class={`pen ${contender}`}>
                {CONTENDERS[contender]}
              </th>
              {cells.map((cell) => (
                <td>{times[contender].length > 0 ? cell : "–"}</td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

function groupsOf(values: readonly number[], size: number): number[][] {
  const length = Math.ceil(values.length / size);
  return Array.from({ length }, (_, index) => values.slice(index * size, (index + 1) * size));
}
