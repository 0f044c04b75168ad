import { render } from "preact";
import { disableCodeGeneration } from "../index.js";
import { App } from "./app.js";
import { openNamedFile } from "./opening.js";
import { openWorkbench } from "./scenes/scenes.js";
import { reporting } from "./state/status.js";

// The page's Content-Security-Policy forbids it, and would log the attempt.
disableCodeGeneration();
render(<App />, document.body);

// `linmem inspect FILE` puts the file's name here.
const { file } = document.body.dataset;
if (file) await openNamedFile(decodeURIComponent(file));
await reporting(openWorkbench);
