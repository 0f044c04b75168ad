import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { request } from "node:http";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { loadSnapshot } from "linmem/snapshot";
import { describe, expect, onTestFinished, test } from "vitest";
import { serve } from "../../dist/cli/inspect/server.js";
import { project, runChecked } from "../register/run.js";
import { linmem } from "../support/cli.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { smallHeap } from "../support/small-heap.js";

const SNAPSHOT = readFileSync(join(ROOT, "test/snapshot/version-1.linmem"));

async function start(args, options) {
  const child = spawn(
    process.execPath,
    [join(ROOT, "dist/cli/main.js"), "inspect", ...args],
    options,
  );
  onTestFinished(() => child.kill());
  return { child, url: String((await once(child.stdout, "data"))[0]).trim() };
}

async function served(file, sources) {
  const { server, url } = await serve(0, file, sources);
  onTestFinished(() => server.close().closeAllConnections());
  return { server, url };
}

/** The target goes out as it is written, which `fetch` would not allow. */
async function get(url, target, options) {
  const path = target.startsWith("/") ? target : new URL(url).pathname + target;
  const [response] = await once(request(url, { path, ...options }).end(), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

describe("the server", () => {
  test("it serves the page under a strict policy, on loopback only", async () => {
    const { server, url } = await served();
    const { status, headers, body } = await get(url, "/");
    expect([status, server.address().address]).toEqual([200, "127.0.0.1"]);
    expect(headers["content-security-policy"]).toMatch(/^default-src 'none'/);
    expect(headers["content-security-policy"]).not.toMatch(/'unsafe-/);
    expect((await get(url, /src="\.(.*?)"/.exec(body)[1])).status).toBe(200);
  });

  test("it serves the named file, and nothing beside it", async () => {
    const directory = scratchDirectory({ "a.wasm": "mine", "b.wasm": "other" });
    const { url } = await served(join(directory, "a.wasm"));
    expect((await get(url, "file")).body).toBe("mine");
    for (const path of ["b.wasm", "file/../b.wasm", "assets/../../index.js", "%2e%2e/index.js"])
      for (const start of ["", "/"]) expect((await get(url, start + path)).status).toBe(404);
    expect((await get(url, "file", { method: "PUT" })).status).toBe(405);
    rmSync(join(directory, "a.wasm"));
    expect(await get(url, "file")).toMatchObject({
      status: 404,
      body: expect.stringContaining("no longer"),
    });
  });

  test("it refuses a request for another host name", async () => {
    const { url } = await served();
    const statusFor = async (host) => (await get(url, "/", { headers: { host } })).status;
    const hosts = ["localhost:80", "other.invalid", "localhost.other.invalid"];
    expect(await Promise.all(hosts.map(statusFor))).toEqual([200, 403, 403]);
  });
});

describe("the secret", () => {
  const directory = scratchDirectory({ "private.wasm": "private", "a.c": "private" });
  const servedAll = () => served(join(directory, "private.wasm"), [directory]);

  test("without it, neither the file, its name nor a source is served", async () => {
    const [{ url }, other] = [await servedAll(), await servedAll()];
    const own = new URL(url).pathname;
    const nearly = own.replace(/.(?=\/$)/, (digit) => (digit === "0" ? "1" : "0"));
    const wrong = ["/", "//", new URL(other.url).pathname, nearly, `${own.slice(0, -2)}/`];
    for (const path of ["", "file", "source?file=a.c&line=1"]) {
      expect((await get(url, own + path)).body).toContain("private");
      for (const start of wrong)
        expect(JSON.stringify(await get(url, start + path))).not.toMatch(
          new RegExp(`private|${own.slice(1, -1)}`),
        );
    }
    for (const path of ["/file", nearly])
      expect(await get(url, path)).toMatchObject({
        status: 403,
        body: expect.stringContaining("Use the URL that linmem inspect printed"),
      });
  });

  test("the URL works as a base, and without its last slash", async () => {
    const { url } = await servedAll();
    expect(await (await fetch(new URL("file", url))).text()).toBe("private");
    const page = await fetch(url.slice(0, -1));
    expect([page.url, page.headers.get("referrer-policy")]).toEqual([url, "no-referrer"]);
  });
});

describe("linmem inspect", () => {
  test("it takes another port if its own is busy, and stops at Ctrl-C", async () => {
    const busy = new URL((await served()).url).port;
    const cwd = scratchDirectory({ "run.linmem": SNAPSHOT });
    const { child, url } = await start(["run.linmem", "--port", busy, "--no-open"], { cwd });
    expect(new URL(url).port).not.toBe(busy);
    expect((await get(url, "")).body).toContain('data-file="run.linmem"');
    const said = text(child.stderr);
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([0, null]);
    expect(await said).toContain(`Port ${busy} is busy`);
  });

  test("it goes on serving where there is no browser", async () => {
    const { child, url } = await start(["--port", "0"], { env: { BROWSER: "no-such-browser" } });
    for await (const said of child.stderr.iterator({ destroyOnReturn: false }))
      if (said.includes("open the URL yourself")) break;
    expect((await get(url, "/")).status).toBe(200);
  });

  /** What `BROWSER` is run with. */
  async function opened(args) {
    const cwd = scratchDirectory({
      "run.linmem": SNAPSHOT,
      browser: '#!/bin/sh\necho "$@" > part && mv part arguments',
    });
    chmodSync(join(cwd, "browser"), 0o700);
    const env = { ...process.env, BROWSER: join(cwd, "browser") };
    const started = await start([...args, "--port", "0"], { cwd, env });
    await expect.poll(() => existsSync(join(cwd, "arguments")), { timeout: 20_000 }).toBe(true);
    return { ...started, argument: readFileSync(join(cwd, "arguments"), "utf8").trim() };
  }

  test.skipIf(process.platform === "win32")(
    "a browser gets the secret in a private file",
    async () => {
      const { child, url, argument } = await opened(["run.linmem"]);
      const path = fileURLToPath(argument);
      expect(argument).not.toContain(new URL(url).pathname.slice(1, -1));
      expect(readFileSync(path, "utf8")).toContain(`url=${url}"`);
      expect([path, dirname(path)].map((each) => statSync(each).mode & 0o077)).toEqual([0, 0]);
      child.kill("SIGINT");
      await once(child, "exit");
      expect(existsSync(dirname(path))).toBe(false);
    },
  );

  test.skipIf(process.platform === "win32")("with nothing private, a browser gets /", async () => {
    const { url, argument } = await opened([]);
    expect(argument).toBe(new URL("/", url).href);
  });

  test("--source may be repeated", async () => {
    const cwd = scratchDirectory({ "src/a.c": "one", "b.c": "two", "c.c": "three" });
    const args = ["--source", "src", "--source", "b.c", "--port", "0", "--no-open"];
    const { url } = await start(args, { cwd });
    const linesOf = async (file) =>
      (await (await fetch(`${url}source?file=${file}&line=1`)).json()).excerpt?.lines;
    const lines = await Promise.all(["a.c", "b.c", "c.c"].map(linesOf));
    expect(lines).toEqual([["one"], ["two"], undefined]);
  });

  test.each([
    [["--source", ""], "the path is empty"],
    [["missing"], "missing: no such file"],
    [["."], "it is a directory"],
    [["notes.txt"], "notes.txt: not a linmem snapshot"],
    [["--port", "70000"], "--port takes a number"],
    [["a", "b"], "one file"],
  ])("%j is refused", (args, message) => {
    const cwd = scratchDirectory({ "notes.txt": "hello" });
    const { status, stderr } = linmem(["inspect", "--no-open", ...args], { cwd, timeout: 60_000 });
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe("--snapshot", () => {
  test("the command saves one after a trap", async () => {
    const cwd = scratchDirectory({ "heap.wasm": smallHeap() });
    const args = ["check", "heap.wasm", "--invoke", "trap", "--snapshot", "run.linmem"];
    expect(linmem(args, { cwd }).status).toBe(1);
    const { blocks, history, notes } = await loadSnapshot(join(cwd, "run.linmem"));
    expect([blocks.at(0).size, history.length]).toEqual([24, 1]);
    expect(notes.join()).toContain("the program trapped");
  });

  test("linmem/register saves the memory that has the findings", async () => {
    const cwd = project({
      "heap.wasm": smallHeap(),
      "app.js": `
        import { readFileSync } from "node:fs";
        for (const name of ["fine", "overflow", "fine"])
          (await WebAssembly.instantiate(readFileSync("heap.wasm"))).instance.exports[name]();`,
    });
    expect(runChecked(cwd, ["app.js"], "--snapshot run.linmem").stderr).toContain("of 3 memories");
    const { findings } = await loadSnapshot(join(cwd, "run.linmem"));
    expect(findings.map(({ kind }) => kind)).toEqual(["heap-overflow"]);
  });
});
