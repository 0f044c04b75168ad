import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { CodeFrame } from "../../check/index.js";
import { printable } from "../../phrases.js";
import { CONTEXT_LINES, type SourceAnswer } from "../../snapshot/sources.js";
import type { Subject } from "../state/subject.js";
import { placeOf } from "../widgets/stack.js";
import { excerptAt, rowsAround } from "./excerpt.js";
import { askServer } from "./served.js";

interface Props {
  readonly subject: Subject;
  /** For a stack, pass its `ownFrame`. */
  readonly frame: CodeFrame | undefined;
  /** How many lines to show on each side. The default, 3, is also the most. */
  readonly context?: number;
  /** Leaves out the line that says why there is no source. For all but the first of several. */
  readonly quiet?: boolean;
}

/**
 * The numbered lines round a frame, with its own line marked. They come from the snapshot, or else
 * from `linmem inspect --source`. Where there are none, it shows one dim line that says why, or
 * nothing if the frame has no line or the page has no server.
 * @example <SourceLines subject={subject} frame={ownFrame(block.site, {})} context={1} quiet />
 */
export function SourceLines(props: Props): JSX.Element | null {
  const { subject, frame = {}, context = CONTEXT_LINES, quiet = false } = props;
  const answer = useSource(subject, frame);
  if (!answer) return null;
  if ("problem" in answer)
    return quiet ? null : <p class="no-source dim">{printable(answer.problem)}</p>;
  return (
    <figure class="excerpt">
      <figcaption class="name dim" title={printable(answer.excerpt.file)}>
        {placeOf(frame)}
      </figcaption>
      {rowsAround(answer.excerpt, frame.line!, context).map(({ number, text }) => (
        <div aria-current={number === frame.line ? "location" : undefined}>
          <span class="line-number">{number}</span>
          <code title={text.trim()}>{text}</code>
        </div>
      ))}
    </figure>
  );
}

function useSource(subject: Subject, { file, line }: CodeFrame): SourceAnswer | undefined {
  const [fetched, setFetched] = useState<{ place: string; answer: SourceAnswer | undefined }>();
  const place = `${file}:${line}`;
  const hasLine = file !== undefined && line !== undefined && line > 0;
  const excerpt = hasLine && excerptAt(subject.snapshot.value.sources ?? [], file, line);
  // A scene, which has a caption, and the workbench run this page's code, and not the user's.
  const shouldAsk = hasLine && !excerpt && !subject.caption && !file.startsWith(location.origin);
  useEffect(() => {
    if (!shouldAsk) return undefined;
    let isWanted = true;
    void askServer(file, line).then((answer) => isWanted && setFetched({ place, answer }));
    return () => void (isWanted = false);
  }, [place, shouldAsk]);
  if (excerpt) return { excerpt };
  return shouldAsk && fetched?.place === place ? fetched.answer : undefined;
}
