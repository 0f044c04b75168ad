// The type of each transform's entry. Their classes' own types lead into AssemblyScript's
// declarations, which do not pass `tsc` without `skipLibCheck`.

/** A transform, for asc to construct. */
export default class Transform {
  declare afterParse: (parser?: unknown) => void;
  declare afterInitialize: (program?: unknown) => void;
  declare afterCompile: (module?: unknown) => void;
}
