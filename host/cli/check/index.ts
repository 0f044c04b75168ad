import { once } from "node:events";
import { MessageChannel, Worker, receiveMessageOnPort } from "node:worker_threads";
import type { Coverage, Finding } from "../../check/model.js";
import { messageOf } from "../../errors.js";
import { STDOUT } from "../../files/destination.js";
import { Printer, type Outcome } from "../../run/printer.js";
import { CHECK_HELP } from "../../run/settings.js";
import { Status } from "../../shell/command.js";
import { writeOutput } from "../../shell/files.js";
import { writeText } from "../../shell/terminal.js";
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

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export async function run(args: string[]): Promise<number> {
  const job = await readJob(args);
  makeBlocking(process.stdout);
  makeBlocking(process.stderr);
  return new Supervisor(job).run();
}

/**
 * Runs the job in a worker, and writes all of its results. The report is written as soon as the
 * program ends, so a signal that comes while the snapshot is made costs only the snapshot.
 */
class Supervisor {
  private readonly printer: Printer;
  private readonly channel = new MessageChannel();
  private readonly findings: Finding[] = [];
  private modules: readonly Coverage[] = [];
  /** Set once the report has been written. */
  private status: number | undefined;

  constructor(private readonly job: Job) {
    this.printer = new Printer(job.settings, STDOUT);
  }

  async run(): Promise<number> {
    const { port1: inbox, port2: port } = this.channel;
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
    inbox.on("message", (progress: Progress) => this.hear(progress));
    const script = new URL("./worker.js", import.meta.url);
    const options = { workerData: { job: this.job, port }, transferList: [port] };
    try {
      await once(new Worker(script, options), "exit");
      this.drain();
    } finally {
      this.stopListening();
      inbox.close();
    }
    this.printer.throwFailures();
    if (this.status === undefined) throw new Error("the program's thread ended without a report");
    return this.status;
  }

  private hear(progress: Progress): void {
    switch (progress.kind) {
      case "started":
        this.modules = progress.modules;
        return;
      case "finding":
        this.findings.push(progress.finding);
        return;
      case "ended":
        // A write to a pipe may block, and no listener could then end the process.
        this.stopListening();
        this.status = this.report(progress);
        return;
      case "snapshot": {
        const { path } = this.job.settings.files.snapshot!;
        return this.printer.saving(() => writeOutput(path, "snapshot", progress.parts));
      }
      case "refused":
        this.printer.fail(progress.problem);
    }
  }

  private report({ outcome, problem, answer }: Extract<Progress, { kind: "ended" }>): number {
    const { printer } = this;
    const { json, options } = this.job.settings;
    if (answer !== undefined && !json) printer.saving(() => writeText(answer));
    if (problem) printer.notice(problem);
    printer.finish(outcome, ({ kind }) => kind !== "leak" && kind !== "stack-leak");

    if (outcome.findings.length > 0 || outcome.trap) return Status.found;
    const unchecked = !outcome.heapChecked && options.mode !== "profile";
    return problem || unchecked ? Status.badInput : (outcome.exitCode ?? Status.fine);
  }

  /** Reports what is known, and ends the process. */
  private readonly interrupt = (signal: NodeJS.Signals): void => {
    const { printer } = this;
    this.stopListening();
    try {
      this.drain();
      if (this.status === undefined) {
        if (this.job.settings.files.snapshot)
          printer.notice("no snapshot was saved: the program did not end");
        printer.finish(outcomeSoFar(this.modules, this.findings, signal), () => true);
      }
      printer.throwFailures();
    } catch (error) {
      printer.notice(messageOf(error));
    } finally {
      // Nothing else stops a thread that is blocked in a read, and a shell should see the signal.
      process.kill(process.pid, signal);
    }
  };

  private drain(): void {
    for (let received; (received = receiveMessageOnPort(this.channel.port1));)
      this.hear(received.message as Progress);
  }

  private stopListening(): void {
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
  }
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
