import { parseArgs, type ParseArgsConfig } from "node:util";
import { messageOf } from "../errors.js";

export const Status = { fine: 0, found: 1, badInput: 2 } as const;
export type Status = (typeof Status)[keyof typeof Status];

export interface Command {
  readonly help: string;
  run(args: string[]): Promise<number>;
}

/** A mistake in the arguments or in a named file. It is shown as one line, with status 2. */
export class InputError extends Error {}

type Options = NonNullable<ParseArgsConfig["options"]>;
type Parsed<T extends Options> = ReturnType<
  typeof parseArgs<{ options: T; allowPositionals: true }>
>;

export function parseArguments<const T extends Options>(args: string[], options: T): Parsed<T> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    // Node goes on to explain `--`, which is rarely the mistake.
    throw new InputError(
      `${messageOf(error)
        .split(/\.\s/)[0]!
        .replace(/^./, (first) => first.toLowerCase())}; see --help`,
    );
  }
}
