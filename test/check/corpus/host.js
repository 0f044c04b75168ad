// The host of a corpus program: what the programs import, and one run of a case.

const BAD_DESCRIPTOR = 8;

/** What the host throws on purpose, through the program. */
class Thrown extends Error {}

/**
 * @param instantiate Makes an instance from imports. It returns an object that has `instance`.
 * @returns That object, with `outcome`: the case's output, and its result or error.
 */
export function runCase(instantiate, name, bad, { exportName = (name) => name } = {}) {
  let imported;
  const outcome = { output: "" };
  const exported = (name) => made.instance.exports[exportName(name)];
  const buffer = () => (exported("memory") ?? imported).buffer;
  const bytes = (address, size) => Buffer.from(buffer(), address, size);

  const env = {
    get memory() {
      return (imported ??= new WebAssembly.Memory({ initial: 4, maximum: 1024 }));
    },
    emscripten_notify_memory_growth() {},
    host_fill: (address, size) => void bytes(address, size).fill(3),
    host_string() {
      const address = exported("malloc")(6);
      bytes(address, 6).write("hello\0");
      return address;
    },
    host_throw() {
      throw new Thrown();
    },
    abort(message, file, line) {
      const name = bytes(file, bytes(file - 4, 4).readUInt32LE()).toString("utf16le");
      throw new Error(`the program aborted at ${name}:${line}`);
    },
  };
  const wasi = {
    fd_write(descriptor, pieces, count, written) {
      const words = new Uint32Array(buffer(), pieces, 2 * count);
      let total = 0;
      for (let i = 0; i < words.length; i += 2) {
        outcome.output += bytes(words[i], words[i + 1]);
        total += words[i + 1];
      }
      bytes(written, 4).writeUInt32LE(total);
      return 0;
    },
    environ_sizes_get(count, size) {
      for (const address of [count, size]) bytes(address, 4).fill(0);
      return 0;
    },
    proc_exit(status) {
      outcome.status = status;
      throw new Thrown();
    },
    random_get: (address, size) => (bytes(address, size).fill(7), 0),
  };
  const made = instantiate({
    env,
    wasi_snapshot_preview1: new Proxy(wasi, {
      get: (_, name) => wasi[name] ?? (() => BAD_DESCRIPTOR),
    }),
  });
  made.instance.exports._initialize?.();
  try {
    outcome.result = exported(name)(bad);
  } catch (error) {
    if (!(error instanceof Thrown)) outcome.error = error;
  }
  return { ...made, outcome };
}
