// The package as a user receives it: packed, and installed in a project outside the checkout.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT, scratchDirectory } from "./scratch.js";

const QUICK_NPM = { npm_config_prefer_offline: "true", npm_config_audit: "false" };

/** The environment of a user's shell, without what npm and Vitest add to ours. */
export function userEnvironment() {
  const isOurs = (name) => /^(npm_(?!config_(registry|cache))|VITEST|NODE_ENV$|TEST$)/.test(name);
  const kept = Object.entries(process.env).filter(([name]) => !isOurs(name));
  const certificates = process.env.LINMEM_NPM_CA_CERTS;
  if (certificates) kept.push(["NODE_EXTRA_CA_CERTS", certificates]);
  return { ...Object.fromEntries(kept), NO_COLOR: "1", FORCE_COLOR: undefined, ...QUICK_NPM };
}

/** Runs a command that must succeed, and returns its output. */
export function shell(command, cwd) {
  const options = { cwd, shell: true, encoding: "utf8", env: userEnvironment() };
  const { status, stdout, stderr } = spawnSync(command, options);
  expect(status, `${command}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** Writes the tarball into `directory`, and returns its path. */
export function pack(directory) {
  // Other tests are reading dist, so it must not be rebuilt.
  const listing = shell(`npm pack --ignore-scripts --json --pack-destination "${directory}"`, ROOT);
  return join(directory, JSON.parse(listing)[0].filename);
}

/** A new project with these files, that has installed the tarball. */
export function installedProject(files = {}) {
  const manifest = JSON.stringify({ private: true, type: "module" });
  const project = scratchDirectory({ "package.json": manifest, ...files });
  shell(`npm install "${pack(project)}"`, project);
  return project;
}
