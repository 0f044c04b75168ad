import { MessageChannel, Worker, receiveMessageOnPort } from "node:worker_threads";
import type { Coverage, Finding } from "../../check/model.js";
import { Printer, STDOUT, type Outcome } from "../../run/printer.js";
import { CHECK_HELP } from "../../run/settings.js";
import { InputError, Status } from "../../shell/command.js";
import { readJob, type Job } from "./job.js";
import type { Progress } from "./worker.js";

export const help = `Usage: linmem check <module.wasm> [options] [-- arguments]

Runs a WASI command, or one export, and reports leaks and heap corruption on standard
error. The module needs no rebuild. For one that a JavaScript program loads, use
node --import linmem/register app.js, with options in LINMEM_CHECK.

The program:
  --invoke NAME             call this export; the arguments are its numbers
  --dir DIR[::SEEN_AS]      grant a directory
  --env NAME[=VALUE]        grant an environment variable

Options:
${CHECK_HELP}

Exit status: 1 for a finding or a trap; 2 for bad input, or if the heap could not be
checked; otherwise the program's own.`;

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

type LastWord = Extract<Progress, { kind: "ended" | "refused" }>;

export async function run(args: string[]): Promise<number> {
  const job = await readJob(args);
  const printer = new Printer(job.settings, STDOUT);
  makeBlocking(process.stdout);
  makeBlocking(process.stderr);

  const last = await supervise(job, printer);
  if (last.kind === "refused") throw new InputError(last.problem);
  const { outcome, problem } = last;
  if (problem) printer.notice(problem);
  printer.finish(outcome, ({ kind }) => kind !== "leak" && kind !== "stack-leak");

  if (outcome.findings.length > 0 || outcome.trap) return Status.found;
  const unchecked = !outcome.heapChecked && job.settings.options.mode !== "profile";
  return problem || unchecked ? Status.badInput : (outcome.exitCode ?? Status.fine);
}

/** Runs the job in a worker. On a signal, reports what is known and ends the process. */
function supervise(job: Job, printer: Printer): Promise<LastWord> {
  const { port1: inbox, port2: port } = new MessageChannel();
  const findings: Finding[] = [];
  let modules: readonly Coverage[] = [];
  let last: LastWord | undefined;

  const drain = (): void => {
    for (let received; (received = receiveMessageOnPort(inbox));) {
      const progress = received.message as Progress;
      if (progress.kind === "started") modules = progress.modules;
      else if (progress.kind === "finding") findings.push(progress.finding);
      else last = progress;
    }
  };
  const stopListening = (): void => SIGNALS.forEach((signal) => process.off(signal, interrupt));
  const interrupt = (signal: NodeJS.Signals): void => {
    stopListening();
    try {
      drain();
      if (job.settings.snapshot) printer.notice("no snapshot was saved: the program did not end");
      printer.finish(outcomeSoFar(modules, findings, signal), () => true);
    } finally {
      // Nothing else stops a thread that is blocked in a read, and a shell should see the signal.
      process.kill(process.pid, signal);
    }
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);

  return new Promise((resolve, reject) => {
    const script = new URL("./worker.js", import.meta.url);
    new Worker(script, { workerData: { job, port }, transferList: [port] })
      .on("error", reject)
      .on("exit", () => {
        stopListening();
        drain();
        if (last) resolve(last);
        else reject(new Error("the program's thread ended without a report"));
      });
  });
}

function outcomeSoFar(modules: readonly Coverage[], findings: Finding[], signal: string): Outcome {
  const interrupted = `the program was stopped by ${signal}`;
  return {
    findings,
    suppressed: 0,
    modules,
    unchecked: [
      ...modules.flatMap(({ unchecked }) => unchecked),
      { kinds: ["leak", "stack-leak"], reason: interrupted },
    ],
    heapChecked: modules.some(({ checked }) => checked.includes("use-after-free")),
    interrupted,
  };
}

/** Node makes its pipes non-blocking, and a WASI program would lose output when one is full. */
function makeBlocking(stream: NodeJS.WriteStream): void {
  (stream as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(true);
}
