/** What the user is working on: files, and the question about them. The browser keeps it between visits. */
import type { Problem, TextFile } from "../common/problem";
import type { Inference, Request } from "../solver/inferences";

export const INFERENCES: [Inference, string][] = [
  ["expand", "Find models"],
  ["count", "Count models"],
  ["minimize", "Minimise"],
  ["maximize", "Maximise"],
  ["propagate", "Propagate"],
  ["explain", "Explain"],
  ["query", "Query"],
  ["sample", "Sample"],
  ["ground", "Ground"],
];

export interface Project {
  name: string;
  files: TextFile[];
  /** None leaves the choice to justid. */
  theories: string[];
  structures: string[];
  inference: Inference;
  most: number;
  total: boolean;
  /** With semicolons between priorities. */
  terms: string;
  query: string;
  formula: string;
}

const BLANK = `vocabulary V {
  type Person := {Ann, Bob, Cem}
  invited: Person -> Bool
}

theory T:V {
  [Ann and Bob do not get on]
  ~(invited(Ann) & invited(Bob)).
  [Someone is invited]
  ?p in Person: invited(p).
}
`;

export function blankProject(): Project {
  const files = [{ name: "new.idp", text: BLANK }];
  const question = { inference: "expand" as const, most: 1, total: false, terms: "", query: "", formula: "" };
  return { name: "new", files, theories: [], structures: [], ...question };
}

export function isTable(file: TextFile): boolean {
  return /\.(csv|tsv)$/i.test(file.name);
}

/** A file that another includes is left to that one. */
export function problemOf({ files, theories, structures }: Project): Problem {
  const isIncluded = (file: TextFile): boolean =>
    files.some(other => [...other.text.matchAll(/^\s*include\s*"(.*)"/gm)].some(match => match[1] === file.name));
  return {
    files,
    inputs: files.filter(file => !isTable(file) && !isIncluded(file)).map(file => file.name),
    tables: files.filter(isTable).map(file => file.name),
    settings: [],
    options: { theory: theories.join(), structure: structures.join() },
  };
}

export function requestOf({ inference, most, terms, query, formula }: Project): Request {
  const priorities = terms.split(";").map(term => term.trim());
  return { inference, most, terms: priorities.filter(Boolean), ranked: most > 1, query, formula: formula.trim() };
}

const KEY = "justid playground";

/** Each project that was opened, by name, and the name of the last. */
export interface Shelf {
  current: string;
  projects: Record<string, Project | undefined>;
}

/** A browser may refuse storage, or have none left. */
export function loadShelf(): Shelf | null {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? "null");
  } catch {
    return null;
  }
}

export function saveShelf(shelf: Shelf): boolean {
  try {
    localStorage.setItem(KEY, JSON.stringify(shelf));
    return true;
  } catch {
    return false;
  }
}
