// Serves the inspector to this machine, and the user's files to whoever has the secret. No path in
// a request ever reaches the file system: it only chooses among what was listed.
//
//   /  /assets/…                      the page
//   /SECRET/                          the page, with the name of the file
//   /SECRET/file                      the file
//   /SECRET/source?file=PATH&line=N   the lines round a frame

import { once } from "node:events";
import { open } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename } from "node:path";
import { pipeline } from "node:stream/promises";
import { Page, type Asset } from "./page.js";
import { isSecret, looksLikeSecret, newSecret } from "./secret.js";
import { AllowedSources } from "./sources/allowed.js";

const LOOPBACK = "127.0.0.1";
/** A page elsewhere can point its own name at loopback, but cannot send one of these. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i;
/** The first segment of the path, the rest of the path, and the query. */
const TARGET = /^\/([^/?]*)([^?]*)\??(.*)$/s;
const HEADERS = {
  "Cross-Origin-Resource-Policy": "same-origin",
  "Cross-Origin-Opener-Policy": "same-origin",
  // With the two above, this gives the page a clock fine enough to time one frame.
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
};

export interface Served {
  readonly server: Server;
  /** With the secret, and a slash after it. */
  readonly url: string;
}

interface Site {
  readonly page: Page;
  readonly secret: string;
  readonly file: string | undefined;
  readonly sources: AllowedSources;
}

/**
 * Rejects with the system's error if it cannot listen. Port 0 is any that is free.
 * @param sources The files and directories whose lines may be served.
 */
export async function serve(
  port: number,
  file?: string,
  sources: readonly string[] = [],
): Promise<Served> {
  const [page, secret] = [new Page(), newSecret()];
  const site = { page, secret, file, sources: new AllowedSources(sources) };
  const server = createServer((request, response) => {
    // A worker takes its policy from the header, and the page also has it in a tag.
    response.setHeader("Content-Security-Policy", `${page.policy}; frame-ancestors 'none'`);
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    respond(request, response, site).catch(() => response.destroy());
  });
  await once(server.listen(port, LOOPBACK), "listening");
  const address = server.address() as AddressInfo;
  return { server, url: `http://${LOOPBACK}:${address.port}/${secret}/` };
}

async function respond(
  { method, url = "", headers }: IncomingMessage,
  response: ServerResponse,
  site: Site,
): Promise<void> {
  if (!OWN_HOST.test(headers.host ?? ""))
    return refuse(response, 403, "use 127.0.0.1 or localhost");
  if (method !== "GET" && method !== "HEAD") return refuse(response, 405, "only GET is served");
  const [, first, rest = "", query] = TARGET.exec(url) ?? [];
  if (first === undefined) return refuse(response, 404, "not found");
  if (isSecret(first, site.secret))
    return respondToOwner(rest, new URLSearchParams(query), response, site);
  if (looksLikeSecret(first) || ["file", "source"].includes(first + rest))
    return refuse(response, 403, "Use the URL that linmem inspect printed. Each run has its own.");
  const path = `/${first}${rest}`;
  send(response, path === "/" ? publicPage(site) : site.page.assets.get(path));
}

function publicPage({ page, file, sources }: Site): Asset {
  if (file !== undefined) return page.atRoot({ withheld: "file" });
  return page.atRoot(sources.isEmpty ? { sources: "none" } : { withheld: "sources" });
}

async function respondToOwner(
  path: string,
  query: URLSearchParams,
  response: ServerResponse,
  { page, secret, file, sources }: Site,
): Promise<void> {
  switch (path) {
    case "":
      return void response.writeHead(302, { Location: `/${secret}/` }).end();
    case "/":
      sources.forgetListing();
      return send(
        response,
        page.underSecret({
          file: file && basename(file),
          sources: sources.isEmpty ? "none" : "some",
        }),
      );
    case "/file":
      return file === undefined ? refuse(response, 404, "not found") : sendFile(response, file);
    case "/source":
      return sendSource(response, query, sources);
    default:
      return send(response, page.assets.get(path));
  }
}

/** It is opened each time, so that a reload shows a snapshot that has been saved again. */
async function sendFile(response: ServerResponse, file: string): Promise<void> {
  const handle = await open(file).catch(() => undefined);
  if (!handle) return refuse(response, 404, "the file can no longer be read");
  response.writeHead(200, { "Content-Type": "application/octet-stream" });
  await pipeline(handle.createReadStream(), response);
}

/** A source that is not at hand is an answer too: a browser would log a 404 as an error. */
async function sendSource(
  response: ServerResponse,
  query: URLSearchParams,
  sources: AllowedSources,
): Promise<void> {
  const [file, line] = [query.get("file"), Number(query.get("line"))];
  if (!file || !Number.isInteger(line) || line < 1)
    return refuse(response, 400, "give a file, and a line from 1");
  const body = JSON.stringify(await sources.linesAround(file, line));
  send(response, { type: "application/json", body });
}

function send(response: ServerResponse, asset: Asset | undefined): void {
  if (asset) response.writeHead(200, { "Content-Type": asset.type }).end(asset.body);
  else refuse(response, 404, "not found");
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { "Content-Type": "text/plain" }).end(reason);
}
