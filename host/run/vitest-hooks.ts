// Ties a suite's run to the test file that Vitest is collecting.

import { SuiteRun, type TestResult } from "./suite.js";
import { requireVitestForSetup } from "./vitest-version.js";

interface Task {
  readonly name: string;
  readonly suite?: Task;
  readonly result?: TestResult;
}

interface TestContext {
  readonly task: Task;
  readonly onTestFinished: (action: () => void, timeout: number) => void;
}

/** The part of Vitest that is used. It is passed in, since `linmem/register` cannot import it. */
export interface Vitest {
  beforeAll(hook: () => () => void, timeout: number): void;
  beforeEach(hook: (context: TestContext) => void, timeout: number): void;
  /** From Vitest 4.1. */
  aroundAll?(hook: (run: () => Promise<void>) => Promise<void>, timeout: number): void;
  readonly expect: { getState(): { readonly testPath?: string } };
}

/** A setup file is evaluated again for each test file, and so may its imports be. */
interface Shared {
  readonly run: SuiteRun;
  /** The file that has the hooks, which may be asked for in more than one way. */
  file?: string;
}

const SHARED = Symbol.for("linmem: the run of this thread's tests");
const NO_TIMEOUT = 0;

export function checkTestFile(vitest: Vitest): void {
  const path = vitest.expect.getState().testPath ?? "";
  requireVitestForSetup(path);
  const shared = ((globalThis as { [SHARED]?: Shared })[SHARED] ??= { run: new SuiteRun() });
  const { run } = shared;
  if (shared.file === path) return;
  shared.file = path;
  const endFile = (): void => {
    shared.file = undefined;
    run.endFile(path);
  };

  // Each of these ends after the file's own hooks and fixtures, which may still free memory.
  vitest.beforeEach(({ task, onTestFinished }) => {
    const test = run.startTest(fullName(task));
    onTestFinished(() => run.endTest(test, task.result ?? {}), NO_TIMEOUT);
  }, NO_TIMEOUT);
  if (vitest.aroundAll) vitest.aroundAll((runFile) => runFile().then(endFile), NO_TIMEOUT);
  else vitest.beforeAll(() => endFile, NO_TIMEOUT);
}

function fullName({ name, suite }: Task): string {
  return suite?.name ? `${fullName(suite)} > ${name}` : name;
}
