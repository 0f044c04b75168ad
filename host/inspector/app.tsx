import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { MemoryPage } from "./memory-page.js";
import { openFile, saveCurrent } from "./opening.js";
import { RacePage } from "./race/page.js";
import { current, page } from "./state/session.js";
import { status } from "./state/status.js";
import { theme, toggleTheme } from "./state/theme.js";
import { StructsPage } from "./structs/page.js";
import { Tabs } from "./widgets/tabs.js";

const PAGES = { memory: "Memory", structs: "Structs and casts", race: "Arena against GC" };

interface Props {
  /** More controls for the top bar, before and after its own. */
  readonly first?: ComponentChildren;
  readonly last?: ComponentChildren;
}

export function App({ first, last }: Props): JSX.Element {
  const isDragging = useSignal(false);
  const open = (files: FileList | null | undefined): void => {
    for (const file of files ?? []) void openFile(file.name, file);
  };
  const onDragOver = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    isDragging.value = event.type === "dragover";
    if (event.type === "drop") open(event.dataTransfer.files);
  };

  return (
    <div class="app" onDragOver={onDragOver} onDrop={onDragOver} onDragLeave={onDragOver}>
      <header class="top">
        <h1>linmem</h1>
        <Tabs label="Pages" tabs={PAGES} chosen={page} />
        <span class="spacer" />
        {first}
        <label class="button">
          Open…
          <input
            class="unseen"
            type="file"
            onChange={({ currentTarget }) => {
              open(currentTarget.files);
              currentTarget.value = "";
            }}
          />
        </label>
        <button onClick={() => void saveCurrent()}>Save snapshot</button>
        <button onClick={toggleTheme}>{theme.value === "dark" ? "Light" : "Dark"} theme</button>
        {last}
      </header>
      {page.value === "memory" && current.value && <MemoryPage subject={current.value} />}
      {page.value === "structs" && <StructsPage />}
      {page.value === "race" && <RacePage />}
      <StatusBar />
      {isDragging.value && <div class="drop">Drop a snapshot or a .wasm file</div>}
    </div>
  );
}

function StatusBar(): JSX.Element {
  const { text, isError } = status.value;
  return (
    <p class={isError ? "status error" : "status"} role={isError ? "alert" : "status"}>
      {isError && <strong>Error: </strong>}
      {text}
    </p>
  );
}
