// Opens the page. Other users can read a command line, so the browser is never given the secret
// there: it is given a file that only this user can read, which sends it on.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import spawn from "cross-spawn";
import { messageOf } from "../../errors.js";
import { STDERR } from "../../files/destination.js";
import { writeLines } from "../../shell/terminal.js";

const OPENERS: Record<string, string | undefined> = { darwin: "open", win32: "explorer" };

/**
 * The URL has been printed, so a machine with no browser loses nothing.
 * @param needsSecret False if `/` shows all that there is, which spares a browser the file.
 */
export function openInBrowser(url: string, needsSecret: boolean): void {
  const giveUp = (why: string): void => writeLines([[`${why}: open the URL yourself.`]], STDERR);
  const command = process.env.BROWSER ?? OPENERS[process.platform] ?? "xdg-open";
  try {
    const target = needsSecret ? writeRedirect(url) : new URL("/", url);
    const child = spawn(command, [target.href], { stdio: "ignore", detached: true });
    child.on("error", () => giveUp("No browser was found"));
    child.unref();
  } catch (error) {
    giveUp(`No browser was started (${messageOf(error)})`);
  }
}

/** The file lasts as long as this process, since nothing tells when a browser has read it. */
function writeRedirect(url: string): URL {
  const directory = mkdtempSync(join(tmpdir(), "linmem-inspect-"));
  process.once("exit", () => rmSync(directory, { recursive: true, force: true }));
  const path = join(directory, "open.html");
  const page = `<!doctype html>
<meta charset="utf-8">
<meta http-equiv="refresh" content="0; url=${url}">
<title>linmem inspector</title>
<a href="${url}">Open the inspector</a>
`;
  writeFileSync(path, page, { mode: 0o600 });
  return pathToFileURL(path);
}
