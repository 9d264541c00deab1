/** A customer configures a camper, in either page, and gets the program's answers at each step. */
import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { control, example, nativeJson, press, putFile } from "./harness";

/** What the program says of the example with these facts added. */
export function askProgram(command: string, facts: string[], ...words: string[]) {
  const chosen = putFile("chosen.idp", `theory Chosen:V { ${facts.map(fact => `${fact}.`).join(" ")} }`);
  return nativeJson(command, example("camper"), chosen, "--theory", "T", "--theory", "Chosen", ...words);
}

export async function answers(page: Page, question: string, state: string): Promise<string[]> {
  return control(page, question).locator(`button[data-state="${state}"]`).allInnerTexts();
}

export async function assertAsProgram(page: Page, facts: string[]): Promise<void> {
  assert.equal(await page.locator(".count").getAttribute("data-count"), askProgram("count", facts).count);
  const { symbols } = askProgram("propagate", facts).models[0];
  for (const name of ["van", "roof", "battery", "fuel"].filter(name => !facts.some(fact => fact.startsWith(name)))) {
    assert.deepEqual(await answers(page, `${name}()`, "follows"), symbols[name].true.flat(), name);
    const { false: impossible, unknown } = symbols[name];
    const [state, expected] = impossible ? ["impossible", impossible] : ["open", unknown];
    assert.deepEqual((await answers(page, `${name}()`, state)).sort(), (expected ?? []).flat().sort(), name);
  }
  const [low, high] = ["minimize", "maximize"].map(command => askProgram(command, facts, "--term", "price()").optimum);
  assert.equal(await control(page, "price()").locator(".range").innerText(), `${low} to ${high}`);
}

export async function configureCamper(page: Page): Promise<void> {
  const panel = page.getByRole("dialog");
  await assertAsProgram(page, []);
  await press(page, "48000 €", "budget()");
  await press(page, "Yes", "has(Shower)");
  await assertAsProgram(page, ["budget() = 48000", "has(Shower)"]);
  assert.deepEqual(await answers(page, "roof()", "follows"), ["High"]);
  assert.deepEqual(await answers(page, "van()", "impossible"), ["Compact", "Long"]);
  assert.equal(await page.locator(".dimmed").locator(control(page, "sleepers()")).count(), 1);
  assert.equal(await page.locator(".dimmed").locator(control(page, "battery()")).count(), 0);

  await press(page, "High", "roof()");
  const { core } = askProgram("explain", ["has(Shower)"], "--atom", "roof() = High");
  const readings = core.flatMap((cause: { reading?: string }) => cause.reading || []);
  assert.deepEqual(readings, ["A shower needs standing room under a high roof"]);
  assert.deepEqual(await panel.locator(".reading").allInnerTexts(), readings);
  assert.deepEqual(await panel.locator(".choices span").allInnerTexts(), ["Extras (Shower): Yes"]);
  await press(page, "Close");

  await press(page, "40000 €", "budget()");
  assert.equal(askProgram("count", ["budget() = 40000", "has(Shower)"]).count, "0");
  assert.equal(await panel.getByRole("heading", { level: 2 }).innerText(), "These choices clash");
  await press(page, "Withdraw “Extras (Shower): Yes”");
  await assertAsProgram(page, ["budget() = 40000"]);
  assert.deepEqual(await answers(page, "has(Shower)", "follows"), ["No"]);

  await press(page, "Yes", "has(Heater)");
  await press(page, "Electric", "fuel()");
  await press(page, "Lowest");
  const best = askProgram("minimize", ["budget() = 40000", "has(Heater)", "fuel() = Electric"], "--term", "price()");
  assert.equal(await page.locator("[data-optimum]").getAttribute("data-optimum"), String(best.optimum));
  assert.deepEqual(await answers(page, "has(Fridge)", "proposed"), ["No"]);
  await press(page, "Keep these answers");
  assert.equal(await page.locator(".count").innerText(), "1 solution left");
}
