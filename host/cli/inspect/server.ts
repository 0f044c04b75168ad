// Serves the inspector and one file to this machine alone. No path in a request ever reaches the
// file system: the page's files are listed at the start, and anything else is not found.

import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { open } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname } from "node:path";
import { pipeline } from "node:stream/promises";

const LOOPBACK = "127.0.0.1";
/** A page elsewhere can point its own name at loopback, but cannot send one of these. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i;
const PAGE = new URL("../../inspector/", import.meta.url);
const MEDIA_TYPES: Record<string, string | undefined> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

interface Asset {
  readonly type: string;
  readonly body: string | Uint8Array;
}

export interface Served {
  readonly server: Server;
  readonly url: string;
}

/** Rejects with the system's error if it cannot listen. Port 0 is any that is free. */
export async function serve(port: number, file?: string): Promise<Served> {
  const index = readFileSync(new URL("index.html", PAGE), "utf8");
  const assets = readAssets(index, file);
  const headers = {
    // A worker takes its policy from the header, and the page also has it in a tag.
    "Content-Security-Policy": `${/default-src[^"]*/.exec(index)![0]}; frame-ancestors 'none'`,
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    // With the two above, this gives the page a clock fine enough to time one frame.
    "Cross-Origin-Embedder-Policy": "require-corp",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
  };
  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
    respond(request, response, assets, file).catch(() => response.destroy());
  });
  await once(server.listen(port, LOOPBACK), "listening");
  return { server, url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` };
}

function readAssets(index: string, file: string | undefined): Map<string, Asset> {
  const named = file && `<body data-file="${encodeURIComponent(basename(file))}">`;
  const page = {
    type: MEDIA_TYPES[".html"]!,
    body: index.replace("<body>", (tag) => named ?? tag),
  };
  const assets = readdirSync(new URL("assets/", PAGE)).map((name): [string, Asset] => [
    `/assets/${name}`,
    { type: MEDIA_TYPES[extname(name)]!, body: readFileSync(new URL(`assets/${name}`, PAGE)) },
  ]);
  return new Map([["/", page], ...assets]);
}

async function respond(
  { method, url = "", headers }: IncomingMessage,
  response: ServerResponse,
  assets: ReadonlyMap<string, Asset>,
  file: string | undefined,
): Promise<void> {
  const refuse = (status: number, reason: string): void =>
    void response.writeHead(status, { "Content-Type": "text/plain" }).end(reason);
  if (!OWN_HOST.test(headers.host ?? "")) return refuse(403, "use 127.0.0.1 or localhost");
  if (method !== "GET" && method !== "HEAD") return refuse(405, "only GET is served");
  const [path] = url.split("?");
  const asset = assets.get(path!);
  if (asset) return void response.writeHead(200, { "Content-Type": asset.type }).end(asset.body);
  if (path !== "/file" || !file) return refuse(404, "not found");

  // It is opened each time, so that a reload shows a snapshot that has been saved again.
  const handle = await open(file).catch(() => undefined);
  if (!handle) return refuse(404, "the file can no longer be read");
  response.writeHead(200, { "Content-Type": "application/octet-stream" });
  await pipeline(handle.createReadStream(), response);
}
