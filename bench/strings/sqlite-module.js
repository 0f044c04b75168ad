// sql.js's release build, for its malloc and for Emscripten's helpers, in Node or in a page.

const FOLDER = "/node_modules/sql.js/dist";

export async function sqliteModule() {
  if (globalThis.document) return inPage(globalThis.document);
  const { loadSqlite, sqliteBytes } = await import("../sqlite.js");
  return loadSqlite((imports) => WebAssembly.instantiate(sqliteBytes(), imports));
}

async function inPage(document) {
  const script = Object.assign(document.createElement("script"), { src: `${FOLDER}/sql-wasm.js` });
  await new Promise((onload) => document.head.append(Object.assign(script, { onload })));
  const bytes = await (await fetch(`${FOLDER}/sql-wasm.wasm`)).arrayBuffer();
  let instance;
  const SQL = await globalThis.initSqlJs({
    instantiateWasm(imports, done) {
      WebAssembly.instantiate(bytes, imports).then((made) => done((instance = made.instance)));
      return {};
    },
  });
  return { SQL, instance };
}
