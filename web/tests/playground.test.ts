import assert from "node:assert/strict";
import { after, test } from "node:test";
import type { Page } from "playwright-core";
import {
  assertFitsWidth,
  example,
  launch,
  native,
  nativeJson,
  PHONE,
  PLAYGROUND,
  press,
  settled,
  visit,
} from "./harness";
import { ENDLESS_FILE, HUGE_FILE, NASTY, NASTY_FILE } from "./inputs";
import { configureCamper } from "./scenario";

const browser = await launch();
after(() => browser.close());

function play(name: string, work: (page: Page) => Promise<void>, options = {}): Promise<void> {
  const start = async (page: Page): Promise<void> => {
    await page.getByLabel("Example or project").selectOption(name);
    await settled(page);
    await work(page);
  };
  return visit(browser, PLAYGROUND, start, options);
}

async function load(page: Page, text: string): Promise<void> {
  await page
    .locator('input[type="file"]')
    .setInputFiles({ name: "own.idp", mimeType: "text/plain", buffer: Buffer.from(text) });
  await page.locator(".cm-content", { hasText: text.slice(0, 30) }).waitFor();
  await settled(page);
}

/** Gives the verdict. */
async function run(page: Page, inference: string): Promise<string> {
  await page.getByLabel("Inference").selectOption(inference);
  await press(page, "Run");
  return page.locator(".notice").innerText();
}

async function showTab(page: Page, name: string): Promise<void> {
  await page.getByRole("tab", { name }).click();
  await settled(page);
}

function rowsOf(page: Page, symbol: string): Promise<string[]> {
  return page
    .getByRole("region", { name: symbol, exact: true })
    .first()
    .locator("tbody tr")
    .allInnerTexts()
    .then(rows => rows.map(row => row.replace(/\s+/g, " ").trim()));
}

test("a model has free atoms, and its justification leads to the source", () =>
  play("access", async page => {
    await page.keyboard.press("Control+Enter");
    await settled(page);
    assert.deepEqual(await rowsOf(page, "Approved"), ["1 true", "2 free", "3 false", "4 free", "5 free"]);
    await press(page, "Why is this a model?");
    assert.deepEqual(await page.locator(".tree code.chosen").allInnerTexts(), ["Approved(1)", "~Approved(3)"]);
    await press(page, "access.idp:18");
    assert.equal((await page.locator(".cm-activeLine").innerText()).trim(), '~Reads("intern").');
    await showTab(page, "Picture");
    await page.locator(".picture").getByRole("link").filter({ hasText: "access.idp:14" }).press("Enter");
    assert.match(await page.locator(".cm-activeLine").innerText(), /<- Inherits/);
    assert.equal(await page.locator(".picture .chosen").count(), 2);
  }));

test("every inference answers as the program does", () =>
  play("bicycle", async page => {
    const words = [example("bicycle"), "--structure", "S", "--structure", "Commuter"];
    assert.equal(await run(page, "count"), `${nativeJson("count", ...words).count} models.`);
    for (const command of ["minimize", "maximize"])
      assert.equal(await run(page, command), `The optimum is ${nativeJson(command, ...words).optimum}.`);
    await run(page, "propagate");
    const { Has } = nativeJson("propagate", ...words).models[0].symbols;
    assert.deepEqual(
      (await rowsOf(page, "Has")).filter(row => row.endsWith("true")),
      Has.true.map((row: string[]) => `${row} true`),
    );
    await run(page, "query");
    assert.deepEqual(await page.locator(".pane td").allInnerTexts(), nativeJson("query", ...words).tuples.flat());
    await page.getByLabel("Inference").selectOption("sample");
    await page.getByLabel("Models").fill("3");
    assert.equal(await run(page, "sample"), "3 models.");
    assert(!(await rowsOf(page, "Has")).join().includes("free"));
    await page.getByLabel("Inference").selectOption("ground");
    await press(page, "Run");
    assert.equal(await page.locator(".pane pre").textContent(), native("ground", ...words));
    await page.getByLabel("Impossible").check();
    assert.match(await run(page, "expand"), /^There is no model/);
    assert.match(await run(page, "explain"), /cannot all hold/);
    assert.match(await page.locator(".causes").first().innerText(), /Has\(Belt\) => ChosenGears ~= Derailleur/);
  }));

test("diagnostics come as you type, and the text outlasts the page", () =>
  play("access", async page => {
    assert.notEqual(
      await page.locator(".cm-line span", { hasText: /^vocabulary$/ }).evaluate(word => getComputedStyle(word).color),
      await page.evaluate(() => getComputedStyle(document.body).color),
    );
    await page.locator(".cm-content").press("Control+End");
    await page.keyboard.type('theory U : V { Reads("😀") | Raeds("staff"). }');
    await page.locator(".problems", { hasText: "did you mean 'Reads'" }).waitFor();
    assert.match(await page.locator(".cm-lintRange-error").first().innerText(), /^Raeds/);
    await page.reload();
    await page.locator(".problems", { hasText: "Raeds" }).waitFor();
  }));

test("the consultant in its tab, on a phone in the dark", () =>
  play(
    "camper",
    async page => {
      await run(page, "minimize");
      await assertFitsWidth(page);
      await showTab(page, "Consultant");
      await configureCamper(page);
      await assertFitsWidth(page);
      await showTab(page, "Result");
      await showTab(page, "Consultant");
      assert.equal(await page.locator(".count").innerText(), "1 solution left");
    },
    { ...PHONE, colorScheme: "dark" },
  ));

test("text stays text", () =>
  play("access", async page => {
    await load(page, NASTY_FILE);
    await run(page, "expand");
    assert((await rowsOf(page, "Picked")).includes(`${NASTY} true`));
    await showTab(page, "Justification");
    await showTab(page, "Picture");
    await page.locator(".picture text", { hasText: NASTY }).first().waitFor();
    assert.equal(await page.locator(".pane img, .pane script").count(), 0);
  }));

test("after a stop, and after running out of memory, it goes on", () =>
  play("network", async page => {
    await load(page, ENDLESS_FILE);
    await page.getByLabel("Inference").selectOption("maximize");
    await page.getByRole("button", { name: "Run" }).click();
    await page.locator(".progress", { hasText: /Searching…\s*[2-9]\./ }).waitFor();
    await press(page, "Stop");
    assert.match(await page.locator(".notice").innerText(), /^Stopped. The best found has the value -?\d+/);
    await load(page, HUGE_FILE);
    assert.match(await run(page, "ground"), /^Out of memory/);
    await page.getByLabel("Example or project").selectOption("network");
    assert.equal(await run(page, "count"), "1,135 models.");
  }));
