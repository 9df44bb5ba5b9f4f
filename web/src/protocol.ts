// What the page and the prover say to each other. src/playground has the other side.

export interface Problem {
  text: string;
  query: string;
  /** By the names of the command line's flags, and in its words. */
  settings: Record<string, string>;
}

export type View =
  | { name: "prove" | "clauses" | "tree" }
  | { name: "models"; size: number }
  | { name: "unify"; terms: string[] }
  | { name: "compare"; formulas: [string, string]; assume: boolean };

export interface Step {
  clause: string;
  parents: number[];
}

export type Action = { name: "show" | "hint" } | { name: "choose"; parents: number[] } | { name: "add"; step: Step };

export type Request =
  | { kind: "lint"; problem: Problem }
  | { kind: "show"; problem: Problem; view: View }
  | { kind: "export"; format: string }
  | { kind: "practice"; problem: Problem; steps: Step[]; action: Action };

/** Lines and columns count from 1, and columns and lengths are in code points. */
export interface Diagnostic {
  message: string;
  hint: string | null;
  file: string;
  line: number;
  column: number;
  length: number;
  isError: boolean;
}

/** The `file` of a diagnostic about the editor's text. */
export const TEXT = "kb";

export interface Sheet {
  query: string | null;
  opening: [clause: string, origin: string][];
  glossary: [term: string, meaning: string][];
  steps: Step[];
  isDone: boolean;
  file: string;
}

export interface Reply {
  diagnostics: Diagnostic[];
  refusal?: string;
  page?: string;
  formats?: string[];
  file?: string;
  sheet?: Sheet;
  choices?: string[];
  hint?: number[];
  wrong?: string;
  remark?: string | null;
}

/** From the worker. One that is spent serves no further search. */
export interface Message {
  reply: Reply;
  isSpent: boolean;
  hasFailed: boolean;
}
