// The inspector over the user's page. A call from the console may open no window, so it goes in a
// frame, which also gives it its own styles, keys and unpatched WebAssembly.
//
//   <linmem-inspector> ── shadow root ── <dialog> ── <iframe>
//
// The shadow root keeps the page's rules and queries out. A modal dialog is above all that the page
// draws, and hands the focus back when it closes.

import { messageOf } from "../errors.js";
import type { EmbeddedInspector, InspectorWindow, LivePage } from "../inspector/live.js";

const HOST_STYLE = "all: initial !important; display: contents !important";
const DIALOG_STYLE = `position: fixed; inset: 0; width: auto; height: auto; max-width: none;
  max-height: none; margin: 0; padding: 0; border: 0; overflow: hidden`;
const FRAME_STYLE = "display: block; width: 100%; height: 100%; border: 0";
const FRAME_SOURCE = '<!doctype html><html lang="en"><title>linmem inspector</title>';
const INSTEAD = "Or call linmem.save(), and open the file with npx linmem inspect.";

interface Parts {
  readonly dialog: HTMLDialogElement;
  readonly frame: HTMLIFrameElement;
  readonly inspector: EmbeddedInspector;
}

export class Overlay {
  #parts: Promise<Parts> | undefined;

  constructor(private readonly page: Omit<LivePage, "close">) {}

  /** The frame is made once, so its tabs outlast a close. */
  async show(file: File, memory?: string): Promise<void> {
    const { dialog, frame, inspector } = await (this.#parts ??= this.#create());
    // A page that replaces its whole document takes the frame with it.
    if (!frame.isConnected) {
      this.#parts = undefined;
      return this.show(file, memory);
    }
    if (!dialog.open) dialog.showModal();
    frame.focus();
    await inspector.open(file, memory);
  }

  async #create(): Promise<Parts> {
    const host = styled("linmem-inspector", HOST_STYLE);
    const dialog = styled("dialog", DIALOG_STYLE) as HTMLDialogElement;
    const frame = styled("iframe", FRAME_STYLE) as HTMLIFrameElement;
    dialog.ariaLabel = frame.title = "linmem inspector";
    dialog.append(frame);
    host.attachShadow({ mode: "open" }).append(dialog);
    try {
      const { script, styles } = await import("./inspector-text.js");
      const inside = await attach(host, frame);
      addStyles(inside, styles);
      await runScript(inside, script);
      // The inspector measures itself as it starts.
      dialog.showModal();
      const inspector = inside.startInspector!({ ...this.page, close: () => dialog.close() });
      return { dialog, frame, inspector };
    } catch (error) {
      host.remove();
      this.#parts = undefined;
      throw new Error(`the inspector cannot open: ${messageOf(error)}`, { cause: error });
    }
  }
}

type FrameWindow = typeof globalThis & InspectorWindow;

/** A policy may forbid the style attribute, but not this way of setting it. */
function styled(tag: string, style: string): HTMLElement {
  const element = document.createElement(tag);
  element.style.cssText = style;
  return element;
}

async function attach(host: HTMLElement, frame: HTMLIFrameElement): Promise<FrameWindow> {
  try {
    frame.srcdoc = FRAME_SOURCE;
  } catch (cause) {
    const why = "this page's Content-Security-Policy requires Trusted Types";
    throw new Error(`${why}. Lift that while you debug. ${INSTEAD}`, { cause });
  }
  await new Promise((resolve) => {
    frame.onload = resolve;
    // Frameworks take the body for their own.
    document.documentElement.append(host);
  });
  return frame.contentWindow as unknown as FrameWindow;
}

/** Unlike a style element, a constructed sheet needs no permission from the page's policy. */
function addStyles(inside: FrameWindow, styles: string): void {
  const sheet = new inside.CSSStyleSheet();
  sheet.replaceSync(styles);
  inside.document.adoptedStyleSheets = [sheet];
}

async function runScript({ document }: FrameWindow, text: string): Promise<void> {
  const script = document.createElement("script");
  script.type = "module";
  script.src = URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
  const hasLoaded = await new Promise<boolean>((resolve) => {
    script.onload = () => resolve(true);
    script.onerror = () => resolve(false);
    document.head.append(script);
  });
  URL.revokeObjectURL(script.src);
  // Nothing else keeps a script from loading out of memory.
  const why = "this page's Content-Security-Policy forbids its script";
  if (!hasLoaded) throw new Error(`${why}. Allow blob: in script-src and worker-src. ${INSTEAD}`);
}
