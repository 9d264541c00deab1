/** The library in WebAssembly gives what the program gives, above all where 32 bits would not do. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { JustidError } from "../binding/justid";
import { Library } from "../binding/library";
import type { Problem } from "../common/problem";
import { examples } from "../examples";
import { problemOf } from "../playground/project";
import { open } from "../solver/open";
import { native, nativeJson, putFile } from "./harness";
import { checkForm } from "./laws";

const library = await Library.start(readFileSync("../build/wasm/justid.wasm"));

function problemWith(text: string): Problem {
  return { files: [{ name: "a.idp", text }], inputs: ["a.idp"], tables: [], settings: [], options: {} };
}

function argumentsFor({ files, inputs, tables, options }: Problem): string[] {
  for (const file of files) putFile(file.name, file.text);
  const structures = options.structure?.split(",").filter(Boolean) ?? [];
  return [
    ...inputs,
    ...tables.flatMap(table => ["--data", table]),
    ...structures.flatMap(name => ["--structure", name]),
  ];
}

function assertSameOptimum(problem: Problem, terms: string[], maximize: boolean): void {
  const words = [
    maximize ? "maximize" : "minimize",
    ...argumentsFor(problem),
    ...terms.flatMap(term => ["--term", term]),
  ];
  const found = open(library, problem).use(base => base.optimize({ terms, maximize }).next()?.optimum(0));
  assert.equal(found, /^\/\/ optimum.*?: (\S+)/m.exec(native(...words))?.[1]);
}

for (const example of examples()) {
  test(`the example ${example.name}`, () => {
    const problem = problemOf(example);

    if (example.inference === "minimize") assertSameOptimum(problem, example.terms.split("; ").filter(Boolean), false);
    else
      assert.equal(
        open(library, problem).use(base => base.count()),
        nativeJson("count", ...argumentsFor(problem)).count,
      );
    checkForm(library, problem);
  });
}

const COUNTS: [string, bigint][] = [
  [
    "vocabulary V { type N = {1..5000000000} isa int  C:N  D:N } theory T:V { C > 4294967296. }",
    705032704n * 5000000000n,
  ],
  ["vocabulary V { type N = {1..70000} isa int  F(N,N):N  p } theory T:V { p & ~p. }", 0n],
  [
    "vocabulary V { type N = {1..9} isa int  type M = {1..5000000000} isa int  F(N):M } theory T:V { F(1) ~= 7. }",
    5000000000n ** 8n * 4999999999n,
  ],
  ["vocabulary V { type N = {1..70} isa int  P(N) } theory T:V { #{x: P(x)} = 35. }", 112186277816662845432n],
  ["vocabulary V { type N = {1..60} isa int  P(N,N) } theory T:V { !x: ?y: P(x,y). }", (2n ** 60n - 1n) ** 60n],
  [
    "vocabulary V { type N = {1..700} isa int  type M = {1..3} isa int  P(N,N)  F(N,N):M } theory T:V { }",
    6n ** 490000n,
  ],
];

for (const [text, count] of COUNTS)
  test(`a count beyond 32 bits: ${text}`, () =>
    assert.equal(
      open(library, problemWith(text)).use(base => base.count()),
      `${count}`,
    ));

const OPTIMA: [string, string][] = [
  ["vocabulary V { C:int } theory T:V { 3 * C =< 30000000002. C > 0. } term t:V { C + 5000000000 }", "15000000000"],
  [
    "vocabulary V { X:float } theory T:V { 8000000000 * X =< 72000000004000000. X >= 0. } term t:V { X }",
    "9000000.0005",
  ],
  [
    "vocabulary V { X:float C:int } theory T:V { X =< 6000000000.5. C =< X. C >= 0. } term t:V { C + X }",
    "12000000000.5",
  ],
];

for (const [text, optimum] of OPTIMA)
  test(`an optimum beyond 32 bits: ${text}`, () => {
    assert.equal(
      open(library, problemWith(text)).use(base => base.optimize({ terms: [], maximize: true }).next()?.optimum(0)),
      optimum,
    );
    assertSameOptimum(problemWith(text), [], true);
  });

const FORMS = [
  `vocabulary V { type N = {1..3} isa int  type Big = {1..900} isa int  type S  partial F(N):N  partial B:Big  partial R:float
     Name:string  G(S):S  D:date  K:clock  P(N)  P(S) }
   theory T:V { F(1) = 2. ~?y: F(2) = y. B > 7 | P(3). 3 * R = 1. D > #2026-01-31. K < #07:30. G("a b") ~= "x\\"y". }
   structure S:V { S = {"a b"; "x\\"y"; "true"; ""} }`,
  `vocabulary { type C := {red, green}  type Pair := constructed from {none, both(C, C)}  days: Date -> Bool
     f: partial C -> C  x, y: () -> Real  pair: () -> Pair  day: () -> days  q: Bool -> Bool }
   theory { f(red) = green. 3 * x() = 1. 0 < y() < x(). pair() ~= none. }
   structure { days := {#2026-01-01..#2026-01-05}. }`,
];

for (const [at, text] of FORMS.entries())
  test(`every kind of question, in dialect ${at + 1}`, () => assert(checkForm(library, problemWith(text)) > 20));

test("an error has its place, and a limit spares the base", () => {
  assert.throws(
    () => open(library, problemWith("vocabulary V { p }\ntheory T:V { q. }")),
    error => error instanceof JustidError && error.diagnostics[0]?.line === "2" && error.diagnostics[0].column === "14",
  );
  open(library, problemWith("vocabulary V { type N = {1..200} isa int  P(N,N) } theory T:V { !x: ?y: P(x,y). }")).use(
    base => {
      base.set("memory-limit", "1");
      assert.throws(base.ground, { status: "memory limit" });
      base.set("memory-limit", null);
      assert(base.expand().next());
    },
  );
});
