// The inspector's static files, and what the server tells the page in the attributes of its body.

import { readFileSync, readdirSync } from "node:fs";
import { extname } from "node:path";

const FOLDER = new URL("../../inspector/", import.meta.url);
const MEDIA_TYPES: Record<string, string | undefined> = {
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export interface Asset {
  readonly type: string;
  readonly body: string | Uint8Array;
}

/** `inspector/main.tsx` reads these. */
export interface PageData {
  /** The name of the file to open. */
  readonly file?: string;
  /** Whether there is any source to ask for. */
  readonly sources?: "some" | "none";
  /** What the printed URL would show, and this one does not. */
  readonly withheld?: "file" | "sources";
}

export class Page {
  readonly #html = readFileSync(new URL("index.html", FOLDER), "utf8");
  readonly policy = /default-src[^"]*/.exec(this.#html)![0];
  /** By their paths from the page. */
  readonly assets: ReadonlyMap<string, Asset> = new Map(
    readdirSync(new URL("assets/", FOLDER)).map((name) => [
      `/assets/${name}`,
      { type: MEDIA_TYPES[extname(name)]!, body: readFileSync(new URL(`assets/${name}`, FOLDER)) },
    ]),
  );

  atRoot(data: PageData): Asset {
    return withData(this.#html, data);
  }

  /**
   * Its scripts still come from the root. Their URLs are in the stacks of the workbench's blocks,
   * and would take the secret into a saved snapshot.
   */
  underSecret(data: PageData): Asset {
    return withData(this.#html.replaceAll('"./assets/', '"../assets/'), data);
  }
}

function withData(html: string, data: PageData): Asset {
  const attributes = Object.entries<string | undefined>({ ...data }).map(([name, value]) =>
    value === undefined ? "" : ` data-${name}="${encodeURIComponent(value)}"`,
  );
  const body = html.replace("<body>", () => `<body${attributes.join("")}>`);
  return { type: "text/html; charset=utf-8", body };
}
