import type { JSX } from "preact";
import { Composer } from "./composer.js";
import { Transmute } from "./transmute.js";

export function StructsPage(): JSX.Element {
  return (
    <main class="cards">
      <Composer />
      <Transmute />
    </main>
  );
}
