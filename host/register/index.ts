// `node --import linmem/register app.js` checks every module that the program instantiates.
// The checker is imported before the API is patched, so its own modules use the native one.

import { checkProgram, settingsOrExit } from "../run/program.js";
import { checkTestFile } from "../run/vitest-hooks.js";
import {
  addSetupFile,
  passOnImport,
  runningVitest,
  scriptRole,
  warnOfOldVitest,
} from "./launchers.js";

const vitest = runningVitest();
const role = scriptRole();

if (vitest) checkTestFile(vitest);
else if (role === "test worker") addSetupFile(new URL("./setup.js", import.meta.url));
else if (role === "program") checkProgram();
else {
  settingsOrExit();
  warnOfOldVitest();
  passOnImport(import.meta.url);
}
