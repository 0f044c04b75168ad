// The tests of text again, on the paths that a browser takes.

import { vi } from "vitest";

vi.stubGlobal("Buffer", undefined);
await import("linmem");
vi.unstubAllGlobals();

await import("./c-strings.test.js");
await import("./utf8.test.js");
