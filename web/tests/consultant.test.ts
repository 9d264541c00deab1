import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { after, test } from "node:test";
import type { Page } from "playwright-core";
import {
  assertFitsWidth,
  control,
  enter,
  example,
  launch,
  nativeJson,
  PHONE,
  press,
  putFile,
  settled,
  visit,
  writePage,
} from "./harness";
import { ENDLESS_FILE, HUGE_FILE, NASTY, NASTY_FILE } from "./inputs";
import { answers, assertAsProgram, configureCamper } from "./scenario";

const browser = await launch();
after(() => browser.close());
const camper = writePage(example("camper"));

function consult(address: string, work: (page: Page) => Promise<void>, options = {}): Promise<void> {
  return visit(browser, address, page => settled(page).then(() => work(page)), { offline: true, ...options });
}

async function downloaded(page: Page, button: string): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await download.path(), "utf8");
}

test("a page is under 3 MB, and has the licences", () =>
  consult(camper, async page => {
    assert(statSync(new URL(camper)).size < 3_000_000);
    await page.locator(".licences summary").click();
    const text = await page.locator(".licences pre").innerText();
    for (const name of ["mini-gmp", "libcsv", "utf8proc", "uthash", "musl", "preact", "LGPL-3"])
      assert(text.includes(`==== ${name}`), name);
  }));

test("a configuration, from the first choice to the optimum", () => consult(camper, configureCamper));

test("the same on a phone in the dark", () =>
  consult(
    camper,
    async page => {
      await configureCamper(page);
      await assertFitsWidth(page);
      assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(18, 21, 27)");
    },
    { ...PHONE, colorScheme: "dark" },
  ));

test("by keyboard alone", () =>
  consult(camper, async page => {
    const keys = async (...names: string[]): Promise<string | null | undefined> => {
      for (const name of names) await page.keyboard.press(name).then(() => settled(page));
      return page.evaluate(
        () => document.activeElement?.getAttribute("aria-label") ?? document.activeElement?.textContent,
      );
    };
    assert.equal(await keys("Tab", "Enter"), "Compact");
    assert.equal(await keys("Tab", "Tab", "Tab", "Tab", "Tab", "Space"), "Why not “Roof: High”?");
    assert.equal(await keys("Escape"), "High");
    assert.match((await keys("Enter", "Tab", "Tab", "Tab")) ?? "", /^Choose it, and withdraw “Van: Compact”/);
    await keys("Enter");
    await assertAsProgram(page, ["roof() = High"]);
  }));

test("undo, redo, reset, and the choices in the address", () =>
  consult(camper, async page => {
    await press(page, "Long", "van()");
    await press(page, "No", "has(Solar)");
    const address = page.url();
    await press(page, "Undo");
    await assertAsProgram(page, ["van() = Long"]);
    await press(page, "Redo");
    assert.equal(page.url(), address);
    await press(page, "Reset");
    await assertAsProgram(page, []);
    await consult(`${address}&gone()=1&roof()=High|true`, async other => {
      await assertAsProgram(other, ["van() = Long", "~has(Solar)"]);
      assert.match(await other.getByRole("alert").innerText(), /lacks: gone\(\) = 1; roof\(\) = High\|true/);
    });
  }));

test("a completion is a model, and can be downloaded", () =>
  consult(camper, async page => {
    await enter(page, "price()", "many");
    assert.equal(await page.getByRole("alert").innerText(), "Enter a whole number");
    await enter(page, "price()", "44700");
    await press(page, "Complete it for me");
    const lines: { symbol: string; arguments: string[]; value: string | boolean }[] = JSON.parse(
      await downloaded(page, "Download JSON"),
    ).answers;
    const facts = lines.map(({ symbol, arguments: elements, value }) =>
      typeof value === "string" ? `${symbol}() = ${value}.` : `${value ? "" : "~"}${symbol}(${elements}).`,
    );
    const chosen = putFile("all.idp", `theory All:V { ${facts.join(" ")} }`);
    assert.equal(nativeJson("count", example("camper"), chosen, "--theory", "T", "--theory", "All").count, "1");
    assert.match(await downloaded(page, "Download CSV"), /\r\nprice,,Price,44700,€,chosen\r\n/);
  }));

test("tables, settings, includes and code pages are built in", async () => {
  putFile("parts/words.idp", "vocabulary V { type Dish  Costs(Dish):int  Most:int  Order(Dish) }");
  putFile("parts/menu.idp", 'include "words.idp"\ntheory T:V { sum{d: Order(d): Costs(d)} =< Most. }');
  putFile("menu.csv", Buffer.from("Dish;Costs\n\xa3ucja;7\nsoup;4\ntea;2\n", "latin1"));
  const words = ["parts/menu.idp", "--data", "menu.csv", "--encoding", "windows-1250", "--set", "Most=6"];
  await consult(writePage(...words, "--term", "#{d: Order(d)}"), async page => {
    assert.equal(await page.locator(".count").getAttribute("data-count"), nativeJson("count", ...words).count);
    assert.deepEqual(await answers(page, 'Order("Łucja")', "follows"), ["No"]);
    await press(page, "Highest");
    assert.equal(await page.locator("[data-optimum]").innerText(), "2");
  });
});

test("a roster is a grid, in which a shift can be none", () => {
  const words = [
    example("ward/ward"),
    ...["staff", "leave"].flatMap(name => ["--data", example(`ward/${name}`).replace(".idp", ".csv")]),
  ];
  return consult(
    writePage(...words),
    async page => {
      await control(page, 'Works("Bas",#2026-12-30)').locator("select").selectOption("None");
      await settled(page);
      const none = putFile("none.idp", 'theory Off:V { ~?s: Works("Bas", #2026-12-30) = s. }');
      const { count } = nativeJson("count", ...words, none, "--theory", "T", "--theory", "Off");
      assert.equal(await page.locator(".count").getAttribute("data-count"), count);
      await assertFitsWidth(page);
    },
    PHONE,
  );
});

test("without any model, the page says why", () =>
  consult(writePage(example("parcel")), async page => {
    assert.match(await page.getByRole("dialog").innerText(), /allow no solution.*The parcel arrives in time/s);
  }));

test("text stays text", () =>
  consult(writePage(putFile("<b>.idp", NASTY_FILE), "--title", NASTY), async page => {
    assert.equal(await page.locator("h1").innerText(), NASTY);
    await press(page, "Yes", `Picked("${NASTY}")`);
    assert((await page.getByRole("dialog").innerText()).includes(NASTY));
    await press(page, 'Zoë, "Z"', "Best");
    await page.reload();
    await settled(page);
    assert.deepEqual(await answers(page, "Best", "chosen"), ['Zoë, "Z"']);
    const csv = await downloaded(page, "Download CSV");
    assert(csv.includes("\r\nPicked,'=1+1,") && csv.includes(',"Zoë, ""Z""",'), csv);
    assert.equal(await page.locator("img, b").count(), 0);
  }));

async function stopOptimising(page: Page): Promise<void> {
  await page.getByRole("button", { name: "Highest" }).click();
  await page.locator(".progress", { hasText: /Searching…\s*[2-9]\./ }).waitFor();
  await press(page, "Stop");
  assert.match(await page.locator(".finish .notice").innerText(), /Score is -?\d+ in the best solution found/);
  await press(page, "Yes", "Up(1)");
  assert.equal(await page.locator(".count").getAttribute("data-count"), `${2n ** 59n}`);
}

const endless = writePage(putFile("endless.idp", ENDLESS_FILE));

test("from disk, a stop gives a good solution", () => consult(endless, stopOptimising));

test("from a server, it gives the best so far, and keeps its worker", async () => {
  const server = createServer((_, response) =>
    response.setHeader("content-type", "text/html").end(readFileSync(new URL(endless))),
  );
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const work = async (page: Page): Promise<void> => {
    const [worker] = page.workers();
    await stopOptimising(page);
    assert(worker && page.workers().every(each => each === worker));
  };
  await consult(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, work, { offline: false });
});

test("out of memory is a message", () =>
  consult(writePage(putFile("huge.idp", HUGE_FILE)), async page => {
    assert.match(await page.getByRole("alert").innerText(), /^Out of memory/);
  }));
