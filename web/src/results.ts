// The right half of the page: a request under way, and what comes of it.
import { enliven } from "../../src/report/html/assets/page.js";
import { button, download, make, part, sentence, withCode } from "./dom.ts";
import { type Diagnostic, type Reply, type Request, TEXT } from "./protocol.ts";
import { Prover } from "./prover.ts";

/** The label of a format, where that is not its suffix in capitals. */
const LABELS: Partial<Record<string, string>> = { tex: "LaTeX", txt: "text" };
const MOST_DIAGNOSTICS = 20;
/** In milliseconds. A result that comes sooner needs no Stop button. */
const TICK = 100;

const prover = new Prover();
let [listeners, latest] = [new AbortController(), 0];

export function listed(diagnostics: Diagnostic[], goTo: (diagnostic: Diagnostic) => void): HTMLElement[] {
  return diagnostics.slice(0, MOST_DIAGNOSTICS).map((own) => {
    const place = own.file === TEXT ? button(own.line ? `Line ${own.line}` : "Text", () => goTo(own), "link") : `${own.file.replace(/[<>]/g, "")}, column ${own.column}`;
    const hint = own.hint ? [make("div", { className: "hint" }, ...withCode(sentence(own.hint)))] : [];
    return make("li", { className: own.isError ? "error" : "warning" }, place, ": ", ...withCode(own.message), ...hint);
  });
}

/** Asks with a clock and a Stop button. `null` if it was stopped, or a later request has taken over. */
export async function ask(request: Request): Promise<Reply | null> {
  const [start, own] = [performance.now(), ++latest];
  const seconds = (digits: number): string => `${((performance.now() - start) / 1000).toFixed(digits)} s`;
  const clock = setInterval(() => {
    part("stop").hidden = false;
    part("clock").textContent = `Searching for ${seconds(1)}`;
  }, TICK);
  part("result").ariaBusy = "true";
  const reply = await prover.ask(request);
  clearInterval(clock);
  if (own !== latest) return null;
  if (document.activeElement === part("stop")) part("run").focus();
  part("stop").hidden = true;
  part("clock").textContent = reply ? `Took ${seconds(2)}` : `Stopped after ${seconds(1)}`;
  part("result").ariaBusy = "false";
  if (!reply) refuse("the search was stopped, so the result is unknown");
  return reply;
}

export function stop(): void {
  prover.stop();
}

export function clear(): void {
  listeners.abort();
  listeners = new AbortController();
  for (const id of ["report", "downloads", "remarks"]) part(id).replaceChildren();
  part("practice").hidden = true;
}

export function refuse(why: string): void {
  clear();
  part("report").append(make("p", { className: "verdict refusal" }, ...withCode(sentence(why))));
  part("announcement").textContent = sentence(why);
}

async function save(format: string): Promise<void> {
  const reply = await ask({ kind: "export", format });
  if (reply?.file !== undefined) download(`result.${format}`, reply.file);
  else if (reply?.refusal) refuse(reply.refusal);
}

/** The page is the one that the command line writes, in which all the user's text is escaped. */
export function show(page: string, formats: string[]): void {
  const [{ body }, report] = [new DOMParser().parseFromString(page, "text/html"), part("report")];
  body.querySelector("script")?.remove();
  report.replaceChildren(...body.childNodes);
  enliven(report, listeners.signal);
  part("downloads").replaceChildren("Save as", ...formats.map((format) => button(LABELS[format] ?? format.toUpperCase(), () => save(format), "link")));
  part("announcement").textContent = report.querySelector(".verdict, p")?.textContent ?? "Done.";
}
