/** What Emscripten writes as build/wasm/justid.js. */
declare module "justid-wasm" {
  export interface Emscripten {
    /** Each function of justid.h, with an underscore in front. Every argument and result is a number or an address. */
    [name: `_justid_${string}`]: ((...words: number[]) => number) | undefined;
    /** Replaced whenever memory grows. */
    HEAPU8: Uint8Array;
    FS: {
      mkdirTree(path: string): void;
      chdir(path: string): void;
      writeFile(path: string, bytes: Uint8Array): void;
      unlink(path: string): void;
    };
    _malloc(bytes: number): number;
    _free(address: number): void;
    addFunction(hook: (...words: number[]) => number, signature: string): number;
  }

  export default function create(settings: {
    instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): object;
  }): Promise<Emscripten>;
}
