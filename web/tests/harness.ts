/** The native program, and Chromium on pages from disk. Paths are from web/. */
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

export const JUSTID = resolve(process.env.JUSTID ?? "../build/justid");
export const PLAYGROUND = pathToFileURL(resolve("../build/web/playground/index.html")).href;
export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };

export const folder = mkdtempSync(join(tmpdir(), "justid-web-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export function example(name: string): string {
  return resolve(`../examples/${name}.idp`);
}

export function putFile(name: string, text: string | Buffer): string {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
  return name;
}

/** What the program prints. It must answer, if only that there is no model. */
export function native(...words: string[]): string {
  const { status, stdout, stderr } = spawnSync(JUSTID, words, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 });
  assert(status === 0 || status === 1, stderr);
  return stdout;
}

export function nativeJson(...words: string[]) {
  return JSON.parse(native(...words, "--format", "json"));
}

let pages = 0;

/** The address of the page that `justid page` writes with these arguments. */
export function writePage(...words: string[]): string {
  const path = join(folder, `page${++pages}.html`);
  native("page", ...words, "-o", path);
  return pathToFileURL(path).href;
}

export function launch(): Promise<Browser> {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Runs `work` on the page. It fails if the page throws, opens a dialog, or asks the network for anything. */
export async function visit(
  browser: Browser,
  address: string,
  work: (page: Page) => Promise<void>,
  options: BrowserContextOptions = {},
): Promise<void> {
  const context = await browser.newContext({ viewport: { width: 1280, height: 860 }, ...options });
  const faults: string[] = [];
  try {
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);
    page.on("pageerror", error => faults.push(String(error)));
    page.on("dialog", dialog => dialog.dismiss().then(() => faults.push(`a dialog: ${dialog.message()}`)));
    page.on(
      "request",
      request => /^(file|blob|data):/.test(request.url()) || request.url() === address || faults.push(request.url()),
    );
    await page.goto(address);
    await work(page);
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}

/** Waits until the page has drawn what was done to it, and nothing is being solved. */
export async function settled(page: Page): Promise<void> {
  const frames = () =>
    page.evaluate(() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done))));
  const busy = page.locator('[aria-busy="true"]').first();
  do {
    await busy.waitFor({ state: "detached" });
    await frames();
  } while (await busy.count());
}

export function control(page: Page, question: string) {
  return page.locator(`[data-question=${JSON.stringify(question)}]`);
}

/** Presses the button of that name, which belongs to the question if one is given. */
export async function press(page: Page, name: string | RegExp, question?: string): Promise<void> {
  await (question ? control(page, question) : page).getByRole("button", { name, exact: true }).click();
  await settled(page);
}

export async function enter(page: Page, question: string, text: string): Promise<void> {
  await control(page, question).locator("input").fill(text);
  await page.keyboard.press("Enter");
  await settled(page);
}

export async function assertFitsWidth(page: Page): Promise<void> {
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "the page scrolls sideways");
}
