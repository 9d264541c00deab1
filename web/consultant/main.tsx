/** The page that `justid page` writes. */
import "../common/style.css";
import "./consultant.css";
import { render } from "preact";
import { type Choice, type Form, inWords } from "../common/form";
import type { Problem } from "../common/problem";
import { baseName } from "../common/text";
import { Licences } from "../common/widgets";
import { Solver } from "../solver/client";
import { readAddress, writeAddress } from "./address";
import { Consultant } from "./consultant";
import { Consulting } from "./state";

function start(problem: Problem): void {
  const name = baseName(problem.inputs[0] ?? "").replace(/\.\w+$|[<>]/g, "") || "choices";
  const solver = new Solver();
  const consulting = new Consulting(solver, problem);
  const complain = (unknown: string[]): void => {
    if (unknown.length) consulting.set({ error: `The link has choices that this form lacks: ${unknown.join("; ")}` });
  };
  const firstChoices = (form: Form): Choice[] => {
    const { choices, unknown } = readAddress(form, location.hash);
    complain(unknown);
    return choices;
  };
  consulting.onChoices = choices => history.replaceState(null, "", `#${writeAddress(choices)}`);
  addEventListener("hashchange", () => {
    const read = consulting.state.form && readAddress(consulting.state.form, location.hash);
    if (read) consulting.replace(read.choices);
    complain(read?.unknown ?? []);
  });
  document.title = problem.title ?? inWords(name.replaceAll("-", " "));
  consulting.start(firstChoices);
  render(
    <main class="page">
      <h1>{document.title}</h1>
      <Consultant consulting={consulting} solver={solver} name={name} isLinkable />
      <Licences />
    </main>,
    document.body,
  );
}

const written = document.getElementById("problem")?.textContent;
if (written) start(JSON.parse(written));
else
  render(
    <p class="page">This page holds no knowledge base yet. Run: justid page FILE.idp -o FILE.html</p>,
    document.body,
  );
