// What the checker is known to get wrong is pinned by name. A pinned case still runs, and must give
// exactly what its pin says, so a new miss fails a test, and so does a fix until its name is removed.
//
// A list of pins holds groups, and each group has:
//
//   reason    why these cases go wrong, in a sentence
//   gives     what the checker gives for them instead; "nothing" if this is left out
//   names     the cases

import { releaseOf } from "../support/tools.js";

/**
 * The groups for the version of a compiler that is at hand. On a version that is not listed, the
 * cases of all the others are marked `varies`, and are not judged.
 * @param versions Groups by version, as in `{ 14: […], "1.96": […] }`.
 */
export function byVersion(compiler, versions) {
  const [major, minor] = releaseOf(compiler);
  const groups = versions[`${major}.${minor}`] ?? versions[major];
  if (groups) return groups;
  const names = Object.values(versions).flatMap((each) => each.flatMap((group) => group.names));
  return [{ varies: true, names: [...new Set(names)] }];
}

/** The pins as a map from a case's name to `{ reason, gives }`. Each must name one of `cases`. */
export function pinsByName(groups = [], cases) {
  const pins = new Map();
  for (const { reason, gives = "nothing", varies, names } of groups)
    for (const name of names) {
      if (!cases.some((each) => each.name === name)) throw new Error(`${name} is not a case`);
      if (pins.has(name)) throw new Error(`${name} is pinned twice`);
      pins.set(name, { reason, gives, varies });
    }
  return pins;
}

/** The title of a pinned case's test. */
export function pinnedTitle(name, { gives, reason, varies }) {
  const verdict = varies
    ? "not judged on this version of the compiler"
    : `known to give ${gives}. ${reason}`;
  return `${name.replaceAll("_", " ")}: ${verdict}`;
}
