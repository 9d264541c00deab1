export interface TextFile {
  name: string;
  text: string;
}

/** All that makes a knowledge base. `justid page` writes one as JSON. */
export interface Problem {
  /** Every file that is read, those that others include and the tables too. */
  files: TextFile[];
  /** The specifications to load, in order. */
  inputs: string[];
  /** As `--data` and `--set` take them. */
  tables: string[];
  settings: string[];
  /** As justid_set takes them. */
  options: Record<string, string>;
  title?: string;
  /** The only symbols to show, unless it is empty. */
  shown?: string[];
  /** Terms to offer for optimising, beside the named ones. */
  terms?: string[];
}
