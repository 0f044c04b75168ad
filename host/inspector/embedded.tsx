// The inspector in a frame of a user's page, with the controls that reach that page.

import { signal } from "@preact/signals";
import { render, type JSX } from "preact";
import { disableCodeGeneration } from "../index.js";
import { printable } from "../phrases.js";
import { App } from "./app.js";
import type { EmbeddedInspector, InspectorWindow, LivePage } from "./live.js";
import { openFile } from "./opening.js";
import { openWorkbench } from "./scenes/scenes.js";
import { complain, reporting, say } from "./state/status.js";
import "./styles/embedded.css";

const memories = signal<readonly string[]>([]);
/** The one that the next snapshot is of. */
const chosen = signal<string | undefined>(undefined);
let opened = 0;

function start(page: LivePage): EmbeddedInspector {
  // The frame has the page's Content-Security-Policy, which may forbid it.
  disableCodeGeneration();
  document.addEventListener("securitypolicyviolation", ({ effectiveDirective, blockedURI }) =>
    complain(`this page's Content-Security-Policy forbids ${blockedURI} in ${effectiveDirective}`),
  );

  const open = async (file: File, memory = chosen.value): Promise<void> => {
    memories.value = page.memories();
    chosen.value = memories.value.find((each) => each === memory) ?? memories.value[0];
    // The number goes first, since a tab cuts a long title short.
    const title = `#${++opened} ${file.name.replace(/\.linmem$/, "")}`;
    // The page's File is no Blob to this frame's classes.
    await openFile(title, new Blob([file]));
  };
  const retake = (): Promise<void> =>
    reporting(async () => {
      say(`Taking a snapshot of ${chosen.value}…`);
      await open(await page.capture(chosen.value!));
    });

  const close = <button onClick={() => page.close()}>Close</button>;
  render(<App first={<Retake onClick={() => void retake()} />} last={close} />, document.body);
  void reporting(openWorkbench);
  return { open };
}

function Retake({ onClick }: { onClick: () => void }): JSX.Element | null {
  if (memories.value.length === 0) return null;
  return (
    <>
      {memories.value.length > 1 && (
        <select
          class="live-memory"
          aria-label="Live memory"
          value={chosen.value}
          onChange={({ currentTarget }) => (chosen.value = currentTarget.value)}
        >
          {memories.value.map((name) => (
            <option value={name}>{printable(name)}</option>
          ))}
        </select>
      )}
      <button onClick={onClick}>New snapshot</button>
    </>
  );
}

(window as InspectorWindow).startInspector = start;
