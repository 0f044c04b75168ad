// The race and its runner, joined by a worker whose clock and message queues the test turns.

import { expect, test } from "vitest";
import { figuresOf } from "../../host/inspector/race/figures.ts";
import { byContender } from "../../host/inspector/race/protocol.ts";
import { Race } from "../../host/inspector/race/race.ts";
import { Runner } from "../../host/inspector/race/runner.ts";

/** Ten milliseconds a frame in all, so a stint is three frames. */
const COST = { arena: 1, inArena: 2, managed: 4, manual: 3 };

class ClockworkWorker {
  time = 0;
  framesRun = 0;
  tasks = [];
  inFlight = [];

  constructor(checksumOf) {
    this.lanes = byContender((contender) => ({
      runFrame: (frame) => {
        this.time += COST[contender];
        this.framesRun = frame + 1;
        return checksumOf(contender, frame);
      },
      memoryBytes: () => 100 * COST[contender],
    }));
  }

  postMessage({ load, move }) {
    const clock = { now: () => this.time, soon: (callback) => this.tasks.push(callback) };
    if (move) return this.runner.obey(move);
    this.course = load;
    this.runner = new Runner(this.lanes, load.frames, clock, (data) => this.inFlight.push(data));
  }

  terminate() {
    this.isTerminated = true;
    this.tasks = [];
  }

  work() {
    for (const task of this.tasks.splice(0)) task();
  }

  deliver() {
    for (const data of this.inFlight.splice(0)) this.onmessage({ data });
  }
}

function setUp({ frames = 100, checksumOf = (_, frame) => frame } = {}) {
  const [workers, complaints] = [[], []];
  const spawn = () => workers[workers.push(new ClockworkWorker(checksumOf)) - 1];
  const race = new Race(spawn, (reason) => complaints.push(reason));
  race.choose({ frames });
  const state = () => `${race.phase.value} at ${race.progress.value.milliseconds.length}`;
  const turn = (times = 1) => {
    for (let each = 0; each < times; each++) {
      workers.at(-1).work();
      workers.at(-1).deliver();
    }
    return state();
  };
  return { race, workers, complaints, state, turn };
}

test("a race runs a stint at a time, and ends at its last frame", () => {
  const { race, workers, turn } = setUp({ frames: 7 });
  race.move("run");
  expect([turn(), turn(), turn()]).toEqual(["running at 3", "running at 6", "finished at 7"]);
  expect(race.progress.value).toEqual({
    milliseconds: Array(7).fill(COST),
    memoryBytes: { arena: 100, inArena: 200, managed: 400, manual: 300 },
  });
  expect(workers[0].isTerminated).toBe(true);
});

test("no frame runs after a pause, and resuming loses none", () => {
  const { race, workers, turn } = setUp();
  race.move("run");
  turn();
  race.move("pause");
  expect(turn(5)).toBe("paused at 3");
  expect(workers[0].framesRun).toBe(3);
  race.move("run");
  expect(turn()).toBe("running at 6");
});

test("pausing and resuming between two stints does not double the pace", () => {
  const { race, turn } = setUp();
  for (const move of ["run", "pause", "run", "run"]) race.move(move);
  expect(turn(2)).toBe("running at 6");
});

test("a step is one frame, from the start or in the middle, and none past the end", () => {
  const { race, workers, turn } = setUp({ frames: 6 });
  race.move("step");
  expect(turn(3)).toBe("paused at 1");
  race.move("run");
  turn();
  race.move("step");
  expect(turn(3)).toBe("paused at 5");
  race.move("step");
  race.move("step");
  expect(turn()).toBe("finished at 6");
  expect(workers[0].framesRun).toBe(6);
});

test("a stop does not wait for the worker, and keeps what was measured", () => {
  const { race, workers, state, turn } = setUp();
  race.move("run");
  turn();
  race.stop();
  expect([state(), workers[0].isTerminated]).toEqual(["stopped at 3", true]);
});

test("a restart hears nothing more from the old worker", () => {
  const { race, workers, state, turn } = setUp();
  race.move("run");
  turn(2);
  workers[0].work();
  race.restart();
  workers[0].deliver();
  expect([state(), workers[0].isTerminated]).toEqual(["running at 0", true]);
  expect(turn()).toBe("running at 3");
});

test("a new course restarts a running race, and clears a paused one", () => {
  const { race, workers, state, turn } = setUp();
  race.move("run");
  turn();
  race.choose({ workload: "tree" });
  expect([state(), workers[1].course.workload]).toEqual(["running at 0", "tree"]);
  race.move("step");
  turn();
  race.choose({ workload: "packets" });
  expect([state(), workers.length]).toEqual(["ready at 0", 2]);
});

test("a contender that computes something else stops the race", () => {
  const checksumOf = (contender, frame) => (contender === "arena" && frame === 4 ? -1 : frame);
  const { race, complaints, turn } = setUp({ checksumOf });
  race.move("run");
  expect(turn(3)).toBe("stopped at 3");
  expect(complaints).toEqual([
    "the race has stopped: frame 5 failed: the checksums differ: Arena -1, @inArena 4, Incremental GC 4, heap.alloc/free 4",
  ]);
});

test("a worker that does not load is reported", () => {
  const { race, workers, complaints, state } = setUp();
  race.move("run");
  workers[0].onerror({});
  expect(state()).toBe("stopped at 0");
  expect(complaints).toEqual(["the race has stopped: its worker could not be loaded"]);
});

test("the figures tell a rare slow frame from the usual one", () => {
  const frames = [100, 4, 4, ...Array(196).fill(2), 0];
  expect(figuresOf(frames, 1000)).toEqual({
    objectsPerSecond: 400_000,
    median: 2,
    percentile99: 4,
    worst: 100,
  });
});
