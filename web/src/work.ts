// All that the user has entered, and its ways into storage and into a link.
import type { Problem, Step, View } from "./protocol.ts";

/** Each is a field of the form, except `text` and `steps`. A box that is ticked is `on`. */
export const BLANK = {
  text: "", query: "", view: "prove", steps: "",
  syntax: "auto", variables: "auto", engine: "auto", answers: "100", decide: "", unique: "", seconds: "10", megabytes: "1000",
  size: "", left: "P(x, f(a))", right: "P(b, y)", proposal: "",
  first: "∀x (Student(x) ∧ Happy(x))", second: "∀x (Student(x) → Happy(x))", assume: "",
};

export type Work = typeof BLANK;
export const FIELDS = Object.keys(BLANK) as (keyof Work)[];

/** A link sets an exercise. It holds no solution, and cannot raise the limits. */
const UNSHARED = new Set(["steps", "seconds", "megabytes"]);
/** Storage on a disk or a course site is shared with other pages. */
const PREFIX = "fol-prove/1/";
const MOST_EARLIER = 10;

function within(text: string, least: number, most: number, otherwise: number): number {
  return text.trim() && Number.isFinite(Number(text)) ? Math.min(most, Math.max(least, Number(text))) : otherwise;
}

export function problem(work: Work): Problem {
  const settings = {
    "syntax": work.syntax,
    "variables": work.variables,
    "engine": work.engine,
    "decide": String(work.decide === "on"),
    "unique-names": String(work.unique === "on"),
    "answers": String(Math.floor(within(work.answers, 1, 100_000, 100))),
    "time-limit": String(within(work.seconds, 0.1, 3_600, 10)),
    "memory-limit": String(Math.floor(within(work.megabytes, 100, 2_000, 1_000))),
  };
  // Rust refuses JSON that has half of a surrogate pair.
  return { text: work.text.toWellFormed(), query: work.query.toWellFormed(), settings };
}

export function view(work: Work): View {
  switch (work.view) {
    case "clauses":
    case "tree":
      return { name: work.view };
    case "models":
      return { name: "models", size: Math.floor(within(work.size, 0, 1_000, 0)) };
    case "unify":
      return { name: "unify", terms: [work.left, work.right, work.proposal] };
    case "compare":
      return { name: "compare", formulas: [work.first, work.second], assume: work.assume === "on" };
    default:
      return { name: "prove" };
  }
}

export function steps(work: Work): Step[] {
  return work.steps ? (JSON.parse(work.steps) as Step[]) : [];
}

export function fragment(work: Work): string {
  const shared = FIELDS.filter((name) => name === "text" || (work[name] !== BLANK[name] && !UNSHARED.has(name)));
  return new URLSearchParams(shared.map((name) => [name, work[name]])).toString();
}

export function fromFragment(hash: string): Partial<Work> | null {
  const given = [...new URLSearchParams(hash.slice(1))].filter(([name]) => Object.hasOwn(BLANK, name) && !UNSHARED.has(name));
  return given.length ? Object.fromEntries(given) : null;
}

/** A browser may refuse storage, and the page works without. */
function stored<T>(storage: () => Storage, key: string): T | null {
  try {
    return JSON.parse(storage().getItem(PREFIX + key) ?? "null") as T | null;
  } catch {
    return null;
  }
}

function store(storage: () => Storage, key: string, value: unknown): boolean {
  try {
    storage().setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** Each tab keeps its own work, and a new one goes on from the latest. */
export function save(work: Work): boolean {
  return [() => sessionStorage, () => localStorage].map((storage) => store(storage, "work", work)).includes(true);
}

export function saved(): Work | null {
  const work = stored<Work>(() => sessionStorage, "work") ?? stored<Work>(() => localStorage, "work");
  return work && { ...BLANK, ...work };
}

/** What an example, a file or a link has replaced, latest first. */
export function earlier(): Work[] {
  return stored<Work[]>(() => localStorage, "earlier") ?? [];
}

export function setAside(work: Work): void {
  const others = earlier().filter((other) => other.text !== work.text || other.steps !== work.steps);
  store(() => localStorage, "earlier", [work, ...others].slice(0, MOST_EARLIER));
}
