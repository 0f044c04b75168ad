// The `linmem/vitest/check` entry. As a setup file, it checks every module that the tests load.

import * as vitest from "vitest";
import { checkTestFile } from "../run/vitest-hooks.js";

checkTestFile(vitest);
