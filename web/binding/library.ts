/** One instance of libjustid in WebAssembly: its memory, its files, and calls with strings and out-parameters. */
import create, { type Emscripten } from "justid-wasm";
import { bigintImports } from "./bigint";

const KINDS = ["nothing", "integer", "fraction", "real", "string", "term", "date", "clock"] as const;

/** A justid_value. `real` is rounded; `source` is exact, and can stand in a formula. */
export interface Value {
  kind: (typeof KINDS)[number];
  real: number;
  text: string;
  source: string;
}

export interface Rows {
  columns: string[];
  /** The first of the `count` that there are. */
  rows: Value[][];
  count: number;
}

/** Stands for the address of a word that the call sets. */
export const OUT = Symbol("out");
export type Argument = number | string | readonly string[] | null | typeof OUT;

/** Where the fields of a justid_value lie, with 32-bit pointers. */
const VALUE = { kind: 0, real: 24, text: 32, source: 36, size: 40 };
const WORD = 4;

/** Deep, so that a path may start with `..` */
const WORKING_FOLDER = "/_".repeat(32);

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class Library {
  /** Hears of progress in any base. If it answers true, the call that is running is interrupted. */
  onProgress: (phase: string) => boolean = () => false;
  readonly progressHook: number;
  private paths = new Set<string>();

  private constructor(private readonly wasm: Emscripten) {
    this.progressHook = wasm.addFunction((_data, phase) => Number(this.onProgress(this.text(phase ?? 0))), "iii");
    wasm.FS.mkdirTree(WORKING_FOLDER);
    wasm.FS.chdir(WORKING_FOLDER);
  }

  static start(binary: BufferSource): Promise<Library> {
    return new Promise((resolve, reject) => {
      let started: Emscripten;
      const bigint = bigintImports(() => started.HEAPU8);
      create({
        instantiateWasm(imports, done) {
          WebAssembly.instantiate(binary, { ...imports, bigint }).then(made => done(made.instance), reject);
          return {};
        },
      }).then(wasm => {
        started = wasm;
        resolve(new Library(wasm));
      }, reject);
    });
  }

  /** Makes these the only files that the library sees. */
  setFiles(files: readonly { name: string; text: string }[]): void {
    const { FS } = this.wasm;
    for (const path of this.paths) FS.unlink(path);
    this.paths.clear();
    for (const { name, text } of files) {
      const folders: string[] = [];
      for (const part of (name.startsWith("/") ? name : `${WORKING_FOLDER}/${name}`).split("/")) {
        if (part === "..") folders.pop();
        else if (part && part !== ".") folders.push(part);
      }
      const path = `/${folders.join("/")}`;
      FS.mkdirTree(`/${folders.slice(0, -1).join("/")}`);
      FS.writeFile(path, encoder.encode(text));
      this.paths.add(path);
    }
  }

  /** Calls `justid_NAME`. Gives its result, and then what it stored for each OUT. */
  call(name: string, ...values: Argument[]): [number, ...number[]] {
    const work = this.wasm[`_justid_${name}`];
    if (!work) throw new Error(`justid.h has no justid_${name}`);
    const blocks: number[] = [];
    try {
      const words = values.map(value => this.wordOf(value, blocks));
      const result = work(...words);
      return [result, ...words.filter((_, at) => values[at] === OUT).map(word => this.view().getUint32(word, true))];
    } finally {
      for (const block of blocks) this.wasm._free(block);
    }
  }

  text(address: number): string {
    const heap = this.wasm.HEAPU8;
    return address ? decoder.decode(heap.subarray(address, heap.indexOf(0, address))) : "";
  }

  /** Copies at most `most` rows of a justid_rows, and frees it. */
  takeRows(handle: number, most = Infinity): Rows {
    const [count] = this.call("row_count", handle);
    const [width] = this.call("column_count", handle);
    const [start] = this.call("row_values", handle);
    const columns = Array.from({ length: width }, (_, at) => this.text(this.call("column_name", handle, at)[0]));
    const view = this.view();
    const rows = Array.from({ length: Math.min(count, most) }, (_, row) =>
      columns.map((_, column) => this.valueAt(view, start + (row * width + column) * VALUE.size)),
    );
    this.call("rows_free", handle);
    return { columns, rows, count };
  }

  private view(): DataView {
    return new DataView(this.wasm.HEAPU8.buffer);
  }

  private valueAt(view: DataView, address: number): Value {
    return {
      kind: KINDS[view.getUint32(address + VALUE.kind, true)] ?? "term",
      real: view.getFloat64(address + VALUE.real, true),
      text: this.text(view.getUint32(address + VALUE.text, true)),
      source: this.text(view.getUint32(address + VALUE.source, true)),
    };
  }

  private wordOf(value: Argument, blocks: number[]): number {
    if (value === null || typeof value === "number") return value ?? 0;
    const bytes =
      value === OUT
        ? new Uint8Array(WORD)
        : typeof value === "string"
          ? encoder.encode(`${value.replaceAll("\0", "\uFFFD")}\0`)
          : new Uint8Array(Uint32Array.from(value, text => this.wordOf(text, blocks)).buffer);
    const block = this.wasm._malloc(bytes.length + 1);
    if (!block) throw new RangeError("out of memory");
    blocks.push(block);
    this.wasm.HEAPU8.set(bytes, block);
    return block;
  }
}
