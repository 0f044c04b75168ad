// A script to preload into a child, which makes something go wrong at an exact step of its writing.
// It is CommonJS, since workers inherit `--require` on every version of Node.

const PRELUDE = `const fs = require("node:fs");
const zlib = require("node:zlib");
const before = (object, name, action) => {
  const original = object[name];
  object[name] = (...args) => (action(...args), original(...args));
  require("node:module").syncBuiltinESMExports();
};
`;

/** Writes of bytes that match `pattern` fail as on a full disk. */
export function fullDisk(pattern) {
  return `${PRELUDE}before(fs, "writeSync", (_, bytes) => {
    if (!${pattern}.test(bytes.toString())) return;
    const errno = -require("node:os").constants.errno.ENOSPC;
    throw Object.assign(new Error("ENOSPC"), { code: "ENOSPC", errno, syscall: "write" });
  });`;
}

/** The signal comes while a snapshot is compressed, which then takes for ever. */
export function signalWhileCompressing(signal) {
  return `${PRELUDE}before(zlib, "gzipSync", () => {
    while (!fs.readFileSync("r.json", "utf8").includes("findings"));
    process.kill(process.pid, "${signal}");
    for (;;);
  });`;
}

/** The signal comes while a temporary file exists. `then` is more code to run there. */
export function signalWhileWriting(signal, then = "") {
  return `${PRELUDE}before(fs, "fsyncSync", () => {
    process.kill(process.pid, "${signal}");
    ${then}
  });`;
}
