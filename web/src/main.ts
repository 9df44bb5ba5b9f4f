// Ties the form, the editor and the views together.
import { button, download, part } from "./dom.ts";
import { Editor } from "./editor.ts";
import { chosen, fillMenu, fromFile, isUntouched, OPENING } from "./menu.ts";
import { Practice } from "./practice.ts";
import type { Diagnostic, Reply, Request } from "./protocol.ts";
import { compiled, Prover } from "./prover.ts";
import * as results from "./results.ts";
import { BLANK, FIELDS, fragment, fromFragment, problem, save, saved, setAside, steps, view, type Work } from "./work.ts";

const SYMBOLS = { "∀": "for all", "∃": "exists", "¬": "not", "∧": "and", "∨": "or", "→": "implies", "↔": "if and only if", "≠": "is not", "□": "empty clause" };
/** In milliseconds: the pause in typing after which the text is read. */
const PAUSE = 350;

const form = part<HTMLFormElement>("form");
const [editor, linter] = [new Editor(part("editor"), changed), new Prover()];
/** What the result on the page is for. */
let shown = BLANK;
let [pending, lastField] = [0, null as HTMLInputElement | null];

function current(): Work {
  const data = new FormData(form);
  return { ...(Object.fromEntries(FIELDS.map((name) => [name, data.get(name) ?? ""])) as Work), text: editor.text };
}

function enter(work: Work): void {
  for (const name of FIELDS) {
    const field = form.elements.namedItem(name) as HTMLInputElement | null;
    if (field?.type === "checkbox") field.checked = work[name] === "on";
    else if (field) {
      // A link may name a choice that the field does not have.
      field.value = work[name];
      if (field.value !== work[name]) field.value = BLANK[name];
    }
  }
  editor.text = work.text;
}

function goTo(diagnostic: Diagnostic): void {
  editor.goTo(diagnostic);
}

async function lint(): Promise<void> {
  const read = problem({ ...current(), seconds: "2" });
  const reply = await linter.ask({ kind: "lint", problem: read });
  if (!reply || read.text !== editor.text.toWellFormed()) return;
  editor.mark(reply.diagnostics);
  part("diagnostics").replaceChildren(...results.listed(reply.diagnostics, goTo));
  part("query").ariaInvalid = String(reply.diagnostics.some(({ file, isError }) => file === "<query>" && isError));
}

function changed(): void {
  const work = current();
  const isStale = FIELDS.some((name) => name !== "steps" && work[name] !== shown[name]);
  [part("unsaved").hidden, part("stale").hidden] = [save(work), !isStale];
  part("result").classList.toggle("stale", isStale);
  clearTimeout(pending);
  pending = window.setTimeout(lint, PAUSE);
}

async function ask(request: Request): Promise<Reply | null> {
  const reply = await results.ask(request);
  if (reply?.refusal) results.refuse(reply.refusal);
  if (reply) part("remarks").replaceChildren(...results.listed(reply.diagnostics, goTo));
  return reply;
}

const practice = new Practice(
  (action, taken = steps(current())) => ask({ kind: "practice", problem: problem(shown), steps: taken, action }),
  (taken) => {
    part<HTMLInputElement>("steps").value = taken.length ? JSON.stringify(taken) : "";
    changed();
  },
);

async function run(): Promise<void> {
  const work = (shown = current());
  for (const own of document.querySelectorAll<HTMLElement>("[data-view]")) own.hidden = own.dataset.view !== work.view;
  part("run").textContent = work.view === "prove" ? "Prove" : "Run";
  changed();
  results.clear();
  const reply = await ask(
    work.view === "practice"
      ? { kind: "practice", problem: problem(work), steps: steps(work), action: { name: "show" } }
      : { kind: "show", problem: problem(work), view: view(work) },
  );
  if (reply?.sheet) practice.open(reply.sheet);
  else if (reply?.page) results.show(reply.page, reply.formats ?? []);
}

/** The work that it replaces stays in the menu. */
function load(other: Partial<Work>): void {
  const old = current();
  const work = { ...BLANK, seconds: old.seconds, megabytes: old.megabytes, ...other };
  // Whoever follows the link to an exercise again goes on with it.
  if (work.text === old.text && work.query === old.query) work.steps ||= old.steps;
  else if (!isUntouched(old)) setAside(old);
  enter(work);
  fillMenu();
  void run();
}

/** The fragment is then dropped, so that a reload keeps the user's changes. */
function followLink(): boolean {
  const linked = fromFragment(location.hash);
  if (!linked) return false;
  history.replaceState(null, "", location.href.split("#")[0]);
  load(linked);
  return true;
}

async function share(): Promise<void> {
  const link = part<HTMLInputElement>("link");
  link.value = `${location.href.split("#")[0]}#${fragment(current())}`;
  part("copied").textContent = "";
  part<HTMLDialogElement>("sharing").showModal();
  link.select();
  part("copied").textContent = await navigator.clipboard?.writeText(link.value).then(() => "It has been copied.", () => "");
}

function insert(symbol: string): void {
  if (!lastField?.offsetParent) return editor.insert(symbol);
  lastField.setRangeText(symbol, lastField.selectionStart ?? 0, lastField.selectionEnd ?? 0, "end");
  lastField.focus();
  changed();
}

for (const keys of document.querySelectorAll<HTMLElement>(".keys")) {
  const symbols = Object.entries(SYMBOLS).filter(([symbol]) => keys.dataset.keys?.includes(symbol));
  keys.append(...symbols.map(([symbol, name]) => Object.assign(button(symbol, () => {
    if (keys.dataset.field) lastField = part<HTMLInputElement>(keys.dataset.field);
    insert(symbol);
  }), { ariaLabel: name, title: name })));
}
document.addEventListener("focusin", ({ target }) => {
  if (target instanceof HTMLInputElement && target.matches(".formula")) lastField = target;
  else if (target instanceof Node && part("editor").contains(target)) lastField = null;
});
document.addEventListener("input", changed);
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    void run();
  } else if (event.key === "Escape" && !part("stop").hidden) results.stop();
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  // On a phone the result is below the fold.
  void run().then(() => part("views").getBoundingClientRect().top > innerHeight / 2 && part("views").scrollIntoView());
});
part("views").addEventListener("change", run);
part("stop").addEventListener("click", results.stop);
part("share").addEventListener("click", share);
part("save").addEventListener("click", () => download(`kb.${current().syntax === "prolog" ? "pl" : "fol"}`, editor.text));
part("open").addEventListener("click", () => part("file").click());
part("file").addEventListener("change", async () => {
  const [file] = part<HTMLInputElement>("file").files ?? [];
  if (file) load(await fromFile(file));
  part<HTMLInputElement>("file").value = "";
});
part("examples").addEventListener("change", () => {
  const { value } = part<HTMLSelectElement>("examples");
  const { view: open } = current();
  load({ view: ["unify", "compare"].includes(open) ? "prove" : open, ...chosen(value) });
  if (!value.startsWith("earlier:")) part<HTMLSelectElement>("examples").value = value;
});
addEventListener("hashchange", followLink);

enter(saved() ?? { ...BLANK, ...OPENING });
fillMenu();
if (!followLink()) void run();
// A worker needs this thread for a moment as it starts.
void Promise.allSettled([compiled]).then(() => setTimeout(() => editor.mount(), 40));
