import type { JSX } from "preact";
import { isInSource } from "../../check/format-stack.js";
import type { CodeFrame } from "../../check/index.js";
import { hex, printable } from "../../phrases.js";
import { functionName } from "../../snapshot/analysis/sites.js";

interface Props {
  readonly title: string;
  readonly stack: readonly CodeFrame[] | undefined;
}

/** The folder of the inspector's scripts. In a user's page it has one script, with a `blob:` URL. */
const OWN_SCRIPTS = import.meta.url.replace(/[^/]*\.js$/, "");

/** Calls, innermost first. Those in the inspector's own bundle would tell the reader nothing. */
export function Stack({ title, stack = [] }: Props): JSX.Element | null {
  const frames = stack.filter(isInSource).filter(({ file }) => !file?.startsWith(OWN_SCRIPTS));
  if (frames.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      <ol class="stack" aria-label={title}>
        {frames.map((frame) => (
          <li
            title={printable(
              [frame.function, frame.file ?? frame.module].filter(Boolean).join(" in "),
            )}
          >
            <span class="name">{printable(functionName(frame))}</span>{" "}
            <span class="dim">{placeOf(frame)}</span>
          </li>
        ))}
      </ol>
    </>
  );
}

export function placeOf({ file, line, offset }: CodeFrame): string {
  const name = file?.split(/[\\/]/).at(-1);
  if (name) return printable(line ? `${name}:${line}` : name);
  return offset === undefined ? "" : hex(offset);
}
