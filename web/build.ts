/** Bundles both pages into ../build/web, each as one file with the library, the workers and the licences in it. */
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { examples } from "./examples";
import { licences } from "./licences";

interface Bundle {
  script: string;
  style: string;
  inputs: string[];
}

async function bundle(entry: string): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    outdir: "unwritten",
    target: "es2022",
    legalComments: "none",
    alias: { "justid-wasm": "../build/wasm/justid.js" },
    define: { "import.meta.url": '""' },
  });
  const text = (ending: string): string => outputFiles.find(file => file.path.endsWith(ending))?.text ?? "";
  return { script: text(".js"), style: text(".css"), inputs: Object.keys(metafile.inputs) };
}

/** For common/assets.ts. */
function packed(id: string, content: string | Buffer): string {
  return `<script type="application/gzip" id="${id}">${gzipSync(content, { level: 9 }).toString("base64")}</script>`;
}

function json(id: string, value: unknown): string {
  return `<script type="application/json" id="${id}">${JSON.stringify(value).replaceAll("<", "\\u003c")}</script>`;
}

/** The policy lets only this script run, and lets nothing leave the page. */
function writePage(path: string, title: string, { script, style }: Bundle, parts: string[]): void {
  if (script.includes("<!--")) throw new Error("the script would open a comment in the page");
  const digest = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; script-src 'sha256-${digest}' 'wasm-unsafe-eval' blob:; worker-src blob:; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
  const icon = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="4" fill="#2554c7"/><path d="M5 4v8M5 6.5h7M5 9.5h7" stroke="#fff" stroke-width="1.5"/></svg>`;
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${title}</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(icon)}">
<style>${style}</style>
${parts.join("\n")}
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<script>${script}</script>
</body>
</html>
`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.new`, html);
  renameSync(`${path}.new`, path);
}

const solver = await bundle("solver/worker.ts");
const library = [packed("solver", solver.script), packed("library", readFileSync("../build/wasm/justid.wasm"))];

const consultant = await bundle("consultant/main.tsx");
writePage("../build/web/consultant.html", "justid", consultant, [
  '<script type="application/json" id="problem"></script>', // cli/page.c fills it
  json("licences", licences(consultant.inputs)),
  ...library,
]);

const playground = await bundle("playground/main.tsx");
const graphviz = await bundle("playground/graphviz-worker.ts");
const allLicences = licences([...playground.inputs, ...graphviz.inputs]);
writeFileSync("../build/web/licences.txt", allLicences);
writePage("../build/web/playground/index.html", "justid playground", playground, [
  json("examples", examples()),
  json("licences", allLicences),
  packed("graphviz", graphviz.script),
  ...library,
]);
