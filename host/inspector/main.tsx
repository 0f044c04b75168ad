import { render } from "preact";
import { disableCodeGeneration } from "../index.js";
import { App } from "./app.js";
import { openNamedFile } from "./opening.js";
import { openWorkbench } from "./scenes/scenes.js";
import { expectSources } from "./source/served.js";
import { reporting } from "./state/status.js";

// `linmem inspect` sets these. Any other server sets none.
const { file, sources, withheld } = document.body.dataset;
if (sources === "some" || sources === "none") expectSources(sources);

// The page's Content-Security-Policy forbids it, and would log the attempt.
disableCodeGeneration();
render(
  <>
    {withheld && (
      <p class="withheld" role="note">
        To see the {withheld} that <code>linmem inspect</code> was given, open the whole URL that it
        printed.
      </p>
    )}
    <App />
  </>,
  document.body,
);

if (file) await openNamedFile(decodeURIComponent(file));
await reporting(openWorkbench);
