// What grew, from another snapshot or from an earlier step to what is shown.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { printable } from "../../phrases.js";
import { heldBy } from "../../snapshot/analysis/wording.js";
import { blocksAt, diffBlocks, type Growth } from "../../snapshot/index.js";
import { subjects } from "../state/session.js";
import type { Subject } from "../state/subject.js";
import { formatCount, formatSize, signed } from "../text.js";
import { Bench } from "../workbench/bench.js";

const FIRST_ROWS = 6;
const MORE_ROWS = 50;

export function GrowthView({ subject }: { subject: Subject }): JSX.Element {
  const baseline = baselineOf(subject);
  const [typed, after] = [subject.typed.value, subject.blocks.value];
  const other = typeof baseline === "number" ? undefined : baseline.blocks.value;
  const before = useMemo(
    () => other ?? blocksAt(typed, baseline as number),
    [other, typed, baseline],
  );
  const diff = useMemo(() => diffBlocks(before, after), [before, after]);
  const step = subject.step.value;
  return (
    <section class="view growth" aria-label="Growth">
      <div class="bar">
        <label class="chooser">
          <span class="dim">From</span>
          <BaselineChooser subject={subject} baseline={baseline} />
        </label>
        <span class="dim">to {step === undefined ? "the end" : `step ${step}`}:</span>
        <output aria-label="Change">
          <strong>{signed(diff.bytes, formatSize)}</strong>,{" "}
          {signed(diff.count, (amount) => formatCount(amount, "block"))}
        </output>
      </div>
      {diff.sites.length + diff.types.length === 0 && (
        <p class="empty">
          Nothing changed. To compare two moments, go to the first in the timeline, choose Mark, and
          go to the second. Or open another snapshot.
        </p>
      )}
      <Table subject={subject} title="By site" rows={diff.sites} />
      <Table subject={subject} title="By type" rows={diff.types} />
    </section>
  );
}

/** Unless the user has chosen, the snapshot that was opened before it, or else its own start. */
function baselineOf(subject: Subject): number | Subject {
  const earlier = subjects.value.slice(0, subjects.value.indexOf(subject));
  const isAlike = (other: Subject): boolean =>
    !(other instanceof Bench) && !other.caption && other.shown.source === subject.shown.source;
  return subject.baseline.value ?? (subject.caption ? undefined : earlier.findLast(isAlike)) ?? 0;
}

function BaselineChooser({
  subject,
  baseline,
}: {
  subject: Subject;
  baseline: number | Subject;
}): JSX.Element {
  const steps = typeof baseline === "number" && baseline > 0 ? [0, baseline] : [0];
  const choices = [...steps, ...subjects.value.filter((each) => each !== subject)];
  const nameOf = (choice: number | Subject): string => {
    if (typeof choice !== "number") return printable(choice.title);
    return choice === 0 ? "the timeline's start" : `step ${choice}`;
  };
  return (
    <select
      aria-label="From"
      value={choices.indexOf(baseline)}
      onChange={({ currentTarget }) =>
        (subject.baseline.value = choices[Number(currentTarget.value)])
      }
    >
      {choices.map((choice, index) => (
        <option value={index}>{nameOf(choice)}</option>
      ))}
    </select>
  );
}

function Table({
  subject,
  title,
  rows,
}: {
  subject: Subject;
  title: string;
  rows: readonly Growth[];
}): JSX.Element | null {
  const limit = useSignal(FIRST_ROWS);
  if (rows.length === 0) return null;
  const most = rows.reduce((largest, { bytes }) => Math.max(largest, Math.abs(bytes)), 1);
  return (
    <table aria-label={title}>
      <thead>
        <tr>
          <th>{title}</th>
          <th class="amount">Blocks</th>
          <th class="amount">Bytes</th>
        </tr>
      </thead>
      <tbody>
        {rows.slice(0, limit.value).map((row) => (
          <Row subject={subject} row={row} share={Math.abs(row.bytes) / most} />
        ))}
      </tbody>
      {rows.length > limit.value && (
        <caption>
          <button class="link" onClick={() => (limit.value += MORE_ROWS)}>
            {rows.length - limit.value} more…
          </button>
        </caption>
      )}
    </table>
  );
}

function Row({
  subject,
  row,
  share,
}: {
  subject: Subject;
  row: Growth;
  share: number;
}): JSX.Element {
  const { name, stack, inferred, bytes, count, address, before, after } = row;
  const analysis = subject.analyst.result.value;
  const wantsPath = stack && bytes > 0 && subject.step.value === undefined;
  const retention = useMemo(
    () => (wantsPath ? analysis?.retentionOf(address!) : undefined),
    [analysis, address, wantsPath],
  );
  const path = retention && printable(heldBy(retention));
  return (
    <tr class={address !== undefined && address === subject.block.value?.address ? "selected" : ""}>
      <td>
        <button
          class="name"
          title={printable(name)}
          disabled={address === undefined}
          onClick={() => subject.jumpToBlock(address)}
        >
          {printable(name)} {inferred && <span class="inferred">inferred</span>}
        </button>
        {path && (
          <div class="name dim" title={path}>
            {path}
          </div>
        )}
      </td>
      <td class="amount dim">{signed(count, (amount) => amount.toLocaleString("en"))}</td>
      <td
        class={bytes > 0 ? "amount grew" : "amount shrank"}
        style={{ backgroundSize: `${share * 100}% 16px` }}
        title={`from ${formatSize(before.bytes)} to ${formatSize(after.bytes)}`}
      >
        {signed(bytes, formatSize)}
      </td>
    </tr>
  );
}
