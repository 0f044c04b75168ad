// The last moment of a process.

type Method = (...args: unknown[]) => unknown;

/** An exception that nothing handled. */
export interface Crash {
  readonly error: unknown;
}

/**
 * Calls `action` once, after the program's own exit listeners, which may still free memory or set
 * the status. A listener of ours would run before them. `action` returns the status to end with.
 */
export function atExit(action: (status: number, crash?: Crash) => number): void {
  const methods = process as unknown as { emit: Method; reallyExit: Method };
  const { emit, reallyExit } = methods;
  let crash: Crash | undefined;
  let done = false;

  const finish = (status: unknown): unknown => {
    if (done) return status;
    done = true;
    const given = Number(status ?? 0);
    const wanted = action(given, crash);
    if (wanted !== given) process.exitCode = wanted;
    return wanted;
  };

  methods.emit = function (this: unknown, event, ...args) {
    if (event === "uncaughtExceptionMonitor" && !isHandled()) crash = { error: args[0] };
    try {
      return emit.call(this, event, ...args);
    } finally {
      if (event === "exit") finish(process.exitCode ?? args[0]);
    }
  };
  // An exit listener that calls process.exit comes straight here.
  methods.reallyExit = (status) => reallyExit.call(process, finish(status));
}

function isHandled(): boolean {
  return (
    process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback()
  );
}
