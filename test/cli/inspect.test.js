import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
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

async function served(file) {
  const { server, url } = await serve(0, file);
  onTestFinished(() => server.close().closeAllConnections());
  return { server, url };
}

/** The path goes out as it is written, which `fetch` would not allow. */
async function get(url, path, options) {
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
    expect((await get(url, "/file")).body).toBe("mine");
    for (const path of ["/b.wasm", "/file/../b.wasm", "/assets/../../index.js", "/%2e%2e/index.js"])
      expect((await get(url, path)).status).toBe(404);
    expect((await get(url, "/file", { method: "PUT" })).status).toBe(405);
    rmSync(join(directory, "a.wasm"));
    expect(await get(url, "/file")).toMatchObject({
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

describe("linmem inspect", () => {
  test("it takes another port if its own is busy, and stops at Ctrl-C", async () => {
    const busy = new URL((await served()).url).port;
    const cwd = scratchDirectory({ "run.linmem": SNAPSHOT });
    const { child, url } = await start(["run.linmem", "--port", busy, "--no-open"], { cwd });
    expect(new URL(url).port).not.toBe(busy);
    expect((await get(url, "/")).body).toContain('data-file="run.linmem"');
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

  test.each([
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
