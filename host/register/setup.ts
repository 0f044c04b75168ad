// The setup file that `linmem/register` adds to a worker of Vitest's.

import { checkTestFile } from "../run/vitest-hooks.js";
import { runningVitest } from "./launchers.js";

checkTestFile(runningVitest()!);
