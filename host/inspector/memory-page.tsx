import type { JSX } from "preact";
import { printable } from "../phrases.js";
import { Progress } from "./analysing/progress.js";
import { FlameView } from "./flame/flame.js";
import { GrowthView } from "./growth/growth.js";
import { HexView } from "./hex/hex-view.js";
import { Holders } from "./holders/holders.js";
import { Blocks } from "./lists/blocks.js";
import { Findings } from "./lists/findings.js";
import { Sites } from "./lists/sites.js";
import { Types } from "./lists/types.js";
import { HeapMap } from "./map/heap-map.js";
import { SCENE_NAMES, openScene } from "./scenes/scenes.js";
import { close, current, show, subjects } from "./state/session.js";
import { reporting } from "./state/status.js";
import type { Subject } from "./state/subject.js";
import { Timeline } from "./timeline/timeline.js";
import { ValuePanel } from "./value/panel.js";
import { Tabs } from "./widgets/tabs.js";
import { Bench } from "./workbench/bench.js";
import { WorkbenchPanel } from "./workbench/panel.js";

const VIEWS = { bytes: "Bytes", holders: "Holders", growth: "Growth", flame: "Flame graph" };

export function MemoryPage({ subject }: { subject: Subject }): JSX.Element {
  const note = subject.caption || subject.snapshot.value.notes.join(" ");
  const view = subject.view.value;
  return (
    <>
      <SubjectBar />
      <main class="memory" key={subject}>
        <Sidebar subject={subject} />
        <div class="centre">
          {subject.shown.source !== "module" && (
            <div class="views">
              <Tabs label="Views" tabs={VIEWS} chosen={subject.view} />
              <Progress analyst={subject.analyst} />
            </div>
          )}
          {note && (
            <p class="note" tabIndex={0}>
              {printable(note)}
            </p>
          )}
          {view === "bytes" && <HeapMap subject={subject} />}
          {view === "bytes" && <HexView subject={subject} />}
          {view === "holders" && <Holders subject={subject} />}
          {view === "growth" && <GrowthView subject={subject} />}
          {view === "flame" && <FlameView subject={subject} />}
          <Timeline subject={subject} />
        </div>
        <ValuePanel subject={subject} />
      </main>
    </>
  );
}

function SubjectBar(): JSX.Element {
  return (
    <div class="subjects">
      <nav aria-label="Open memories">
        {subjects.value.map((subject, index) => (
          <span class={subject === current.value ? "subject current" : "subject"}>
            <button aria-current={subject === current.value} onClick={() => show(subject)}>
              {printable(subject.title)}
            </button>
            {index > 0 && (
              <button aria-label={`Close ${subject.title}`} onClick={() => close(subject)}>
                ×
              </button>
            )}
          </span>
        ))}
      </nav>
      <div class="scenes" role="group" aria-label="Scenes">
        <span class="dim">Scenes</span>
        {SCENE_NAMES.map((name) => (
          <button onClick={() => void reporting(() => openScene(name))}>{name}</button>
        ))}
      </div>
    </div>
  );
}

function Sidebar({ subject }: { subject: Subject }): JSX.Element {
  const { source, findings } = subject.snapshot.value;
  const tabs = {
    ...(subject instanceof Bench && { workbench: "Actions" }),
    ...((source === "checker" || findings.length > 0) && { findings: "Findings" }),
    blocks: "Blocks",
    ...(source !== "module" && { sites: "Sites" }),
    types: "Types",
  };
  const tab = subject.sidebar.value;
  return (
    <aside class="sidebar" aria-label="Contents">
      <Tabs label="Contents" tabs={tabs} chosen={subject.sidebar} />
      {tab === "workbench" && subject instanceof Bench && <WorkbenchPanel bench={subject} />}
      {tab === "findings" && <Findings subject={subject} />}
      {tab === "blocks" && <Blocks subject={subject} />}
      {tab === "sites" && <Sites subject={subject} />}
      {tab === "types" && <Types subject={subject} />}
    </aside>
  );
}
