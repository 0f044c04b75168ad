// What the checker is known to get wrong is pinned by name. A pinned case still runs, and must give
// exactly what its pin says, so a new miss fails a test, and so does a fix until its name is removed.
//
// A list of pins holds groups, and each group has:
//
//   reason    why these cases go wrong, in a sentence
//   gives     what the checker gives for them instead; "nothing" if this is left out
//   names     the cases

/** The pins as a map from a case's name to `{ reason, gives }`. Each must name one of `cases`. */
export function pinsByName(groups = [], cases) {
  const pins = new Map();
  for (const { reason, gives = "nothing", names } of groups)
    for (const name of names) {
      if (!cases.some((each) => each.name === name)) throw new Error(`${name} is not a case`);
      if (pins.has(name)) throw new Error(`${name} is pinned twice`);
      pins.set(name, { reason, gives });
    }
  return pins;
}

/** The title of a pinned case's test. */
export const pinnedTitle = (name, { gives, reason }) =>
  `${name.replaceAll("_", " ")}: known to give ${gives}. ${reason}`;
