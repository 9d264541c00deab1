/** The timing of bench/browser. Its arguments are, for each instance: the command, the encoding and the data. */
import { basename } from "node:path";
import { launch, nativeJson, PLAYGROUND, press, visit } from "./harness";

const RUNS = 3;

function timeProgram(words: string[]): { seconds: number; answer: string } {
  const { stats, status, optimum, count } = nativeJson(...words, "--stats", "--quiet");
  const { reading, grounding, searching } = stats.seconds;
  const answer =
    status === "unsat" ? "no model" : count ? `${count} model` : optimum === undefined ? "1 model" : `is ${optimum}`;
  return { seconds: reading + grounding + searching, answer };
}

const browser = await launch();
const ratios: number[] = [];
console.log("family        program s   page s  ratio  first s");
for (let words = process.argv.slice(2); words.length; words = words.slice(3)) {
  const [command = "", encoding = "", data = ""] = words;
  await visit(browser, PLAYGROUND, async page => {
    await page.locator('input[type="file"]').setInputFiles([encoding, data]);
    await page.getByRole("tab", { name: basename(data) }).waitFor();
    await page.getByLabel("Inference").selectOption(command);
    await page.getByText("Checking…").waitFor({ state: "detached" });
    const times: [number[], number[]] = [[], []];
    for (let run = 0; run < RUNS; run++) {
      const { seconds, answer } = timeProgram([command, encoding, data]);
      await press(page, "Run");
      const verdict = (await page.locator(".notice").innerText()).replaceAll(",", "");
      if (!verdict.includes(answer) && !verdict.startsWith("About"))
        throw new Error(`${encoding}: "${verdict}" lacks "${answer}"`);
      times[0].push(seconds);
      times[1].push(Number.parseFloat(await page.locator(".figures").innerText()));
    }
    const [program, inPage] = [Math.min(...times[0]), Math.min(...times[1])];
    ratios.push(inPage / program);
    const figures = [
      program.toFixed(3).padStart(9),
      inPage.toFixed(3).padStart(8),
      (inPage / program).toFixed(2).padStart(6),
    ];
    console.log(basename(encoding, ".idp").padEnd(13), ...figures, times[1][0]?.toFixed(3).padStart(8));
  });
}
await browser.close();
const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
console.log(`page over program: geometric mean ${mean.toFixed(2)}, worst ${Math.max(...ratios).toFixed(2)}`);
