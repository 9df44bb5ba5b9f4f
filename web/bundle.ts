// Puts the page, its scripts, the examples and the prover in one file.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { choices, help, initSync } from "./.out/wasm/prover.js";
import type { Work } from "./src/work.ts";

function bundled(entry: string, constants: Record<string, unknown> = {}): string {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  return buildSync({ entryPoints: [entry], bundle: true, minify: true, write: false, target: "es2022", charset: "utf8", define }).outputFiles[0].text;
}

/** Without the expected result, with its opening words left to the editor to wrap, and with its query in the query box. */
function example(file: string): Partial<Work> {
  const whole = readFileSync(`../problems/${file}`, "utf8");
  const options = /^% options:(.*)/m.exec(whole)?.[1] ?? "";
  const text = whole.replace(/^(%\n)?(% (status|answer|options):.*\n)+/gm, "").replace(/^(?:% \S.*\n)+/, (prose) => `${prose.trim().replaceAll("\n%", "")}\n`).trim();
  const [, statements, query] = (text.split("?-").length === 2 && /^([^]*)\n\?- *([^%\n]*?)\.?$/.exec(text)) || ["", text, ""];
  return {
    text: `${statements.trim()}\n`, query, syntax: file.endsWith(".pl") ? "prolog" : "auto",
    decide: options.includes("--decide") ? "on" : "", answers: /--answers=(\d+)/.exec(options)?.[1] ?? "100",
  };
}

/** Those of the packages whose code is in the page. */
function licences(): string {
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8")) as { packages: Record<string, { dev?: boolean }> };
  const shipped = Object.keys(packages).filter((path) => path && !packages[path].dev);
  return [...new Set(shipped.map((path) => readFileSync(`${path}/LICENSE`, "utf8")))].join("\n").replaceAll("--", "-");
}

/** What the page calls a language, where that is not the word of the command line. */
const LANGUAGES: Record<string, string> = { fol: "logic", prolog: "Prolog", tptp: "TPTP", prover9: "Prover9" };

/** `{{help:engine}}` or `{{choices:engine}}`, from the prover's own table of options. */
function ofOption(part: string, name: string): string {
  const line = help(name);
  if (line === undefined) throw new Error(`the prover has no option --${name}`);
  if (part === "help") return line.replace(/[&<"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return choices(name).map((word) => `<option value="${word}">${name === "syntax" ? (LANGUAGES[word] ?? word) : word}</option>`).join("");
}

const prover = readFileSync(".out/wasm/prover_bg.wasm");
initSync({ module: prover });
const files = readdirSync("../problems", { recursive: true, encoding: "utf8" }).filter((name) => /\.(fol|pl)$/.test(name)).toSorted();
const script = bundled("src/main.ts", { WORKER: bundled("src/worker.ts"), EXAMPLES: Object.fromEntries(files.map((file) => [file, example(file)])) });
const parts: Record<string, string> = {
  script,
  hash: createHash("sha256").update(script).digest("base64"),
  style: bundled("src/style.css"),
  prover: gzipSync(prover, { level: 9 }).toString("base64"),
  licences: licences(),
};
const page = readFileSync("src/index.html", "utf8")
  .replace(/\{\{(\w+)(?::([\w-]+))?\}\}/g, (_, part: string, option?: string) => (option ? ofOption(part, option) : parts[part]));
mkdirSync("dist", { recursive: true });
writeFileSync(".out/prove.html", page);
renameSync(".out/prove.html", "dist/prove.html");
const [plain, compressed] = [Buffer.byteLength(page), gzipSync(page).length].map((bytes) => (bytes / 1e6).toFixed(2));
console.log(`web/dist/prove.html: ${plain} MB, ${compressed} MB compressed`);
