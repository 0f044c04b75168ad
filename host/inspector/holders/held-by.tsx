import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { hex, printable } from "../../phrases.js";
import { abridged, stepText } from "../../snapshot/analysis/wording.js";
import type { HoldStatus, PathStep, Referrer } from "../../snapshot/index.js";
import type { Subject } from "../state/subject.js";
import { blockName, formatCount, formatSize } from "../text.js";

const REFERRERS_SHOWN = 6;

const REMARKS: Partial<Record<HoldStatus, string>> = {
  doubtful: "Only a word that may be no pointer leads here.",
  lost: "No root leads here. It is lost, unless JavaScript has its address.",
  garbage: "No root leads here. The collector will free it.",
  host: "JavaScript owns it. No root in the memory leads here.",
};

/** Who holds the selected block, and what it holds. Only the latest pointers are known. */
export function HeldBy({ subject }: { subject: Subject }): JSX.Element | null {
  const analysis = subject.analyst.result.value;
  const block = subject.block.value;
  const latest = block && analysis?.blocks.around(block.address);
  const address =
    latest?.size === block?.size && latest?.site === block?.site ? latest?.address : undefined;
  const retention = useMemo(
    () => (address === undefined ? undefined : analysis!.retentionOf(address)),
    [analysis, address],
  );
  if (!retention || (block!.name && retention.retainedBlocks === 0)) return null;
  const { status, path, referrers, referrerCount, retainedBytes, retainedBlocks } = retention;
  const isHead = status !== "held" && status !== "doubtful" && path.length === 1;
  return (
    <section class="held-by" aria-label="Held by">
      <h2>{block!.name ? "Holds" : "Held by"}</h2>
      {REMARKS[status] && <p class={status === "lost" ? "fault" : "dim"}>{REMARKS[status]}</p>}
      {!isHead && path.length > 0 && <Path subject={subject} path={path} />}
      <p>
        Alone keeps <strong>{formatSize(retainedBytes)}</strong> alive, in{" "}
        {formatCount(retainedBlocks, "block")}.
      </p>
      {referrerCount > 0 && (
        <>
          <h3>{formatCount(referrerCount, "pointer")} to it</h3>
          <ul class="stack" aria-label="Pointers to it">
            {referrers.slice(0, REFERRERS_SHOWN).map((referrer) => (
              <ReferrerRow subject={subject} referrer={referrer} />
            ))}
            {referrerCount > REFERRERS_SHOWN && <li class="dim">…</li>}
          </ul>
        </>
      )}
    </section>
  );
}

function Path({ subject, path }: { subject: Subject; path: readonly PathStep[] }): JSX.Element {
  return (
    <p class="path" aria-label="Path">
      {abridged(path).map((step, index) => (
        <>
          {index > 0 && <span class="dim"> → </span>}
          {typeof step === "number" ? (
            <span class="dim">({step} more)</span>
          ) : (
            <button
              class="link"
              title={`Go to ${hex(step.address)}`}
              onClick={() => subject.jumpToBlock(step.address)}
            >
              {printable(stepText(step))}
            </button>
          )}
        </>
      ))}
    </p>
  );
}

function ReferrerRow({ subject, referrer }: { subject: Subject; referrer: Referrer }): JSX.Element {
  const { name, address, block, doubtful } = referrer;
  const label = printable(doubtful ? `${name} (perhaps)` : name);
  return (
    <li>
      {address === undefined ? (
        <span class="name">{label}</span>
      ) : (
        <button class="link name" title={label} onClick={() => subject.jump(address, 4)}>
          {label}
        </button>
      )}
      {block && (
        <span class="dim">
          {block.name ? "static" : `${blockName(block)} ${hex(block.address)}`}
        </span>
      )}
    </li>
  );
}
