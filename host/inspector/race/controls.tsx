import type { JSX } from "preact";
import { formatCount } from "../text.js";
import { WORKLOADS, type Course } from "./protocol.js";
import type { Race } from "./race.js";

const SIZES = [8191, 65_535, 524_287];
const LENGTHS = [60, 600, 6000, 60_000];

export function Controls({ race }: { race: Race }): JSX.Element {
  const [course, phase] = [race.course.value, race.phase.value];
  const isUnderWay = phase === "running" || phase === "paused";
  const amount = (
    label: string,
    key: "objectsPerFrame" | "frames",
    choices: number[],
    noun: string,
  ): JSX.Element => (
    <select
      aria-label={label}
      value={course[key]}
      onChange={({ currentTarget }) => race.choose({ [key]: Number(currentTarget.value) })}
    >
      {choices.map((choice) => (
        <option value={choice}>{formatCount(choice, noun)}</option>
      ))}
    </select>
  );

  return (
    <div class="bar">
      <span class="joined">
        <button class="go" onClick={() => race.move(phase === "running" ? "pause" : "run")}>
          {phase === "running" ? "Pause" : phase === "paused" ? "Resume" : "Start"}
        </button>
        <button onClick={() => race.move("step")}>Step</button>
        <button disabled={!isUnderWay} onClick={() => race.stop()}>
          Stop
        </button>
        <button disabled={phase === "ready"} onClick={() => race.restart()}>
          Restart
        </button>
      </span>
      <select
        aria-label="Workload"
        value={course.workload}
        onChange={({ currentTarget }) =>
          race.choose({ workload: currentTarget.value as Course["workload"] })
        }
      >
        {Object.entries(WORKLOADS).map(([workload, name]) => (
          <option value={workload}>{name}</option>
        ))}
      </select>
      {amount("Objects a frame", "objectsPerFrame", SIZES, "object")}
      {amount("Length", "frames", LENGTHS, "frame")}
      <label>
        <input
          type="checkbox"
          checked={course.hasLongLivedHeap}
          onChange={({ currentTarget }) => race.choose({ hasLongLivedHeap: currentTarget.checked })}
        />
        beside 16 MiB of long-lived objects
      </label>
      <span class="spacer" />
      <output aria-label="Progress">
        {phase}, frame {race.progress.value.milliseconds.length} of {course.frames}
      </output>
    </div>
  );
}
