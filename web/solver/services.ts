/** All that a page can ask of the worker. */
import type { Goal } from "../binding/justid";
import type { Library } from "../binding/library";
import type { Explanation, Form } from "../common/form";
import type { Problem } from "../common/problem";
import { Consultation, type Outcome, type Solution } from "./consultation";
import { type Justification, type Report, type Request, Run, type Survey, survey } from "./inferences";

export class Services {
  private consulted?: { key: string; consultation: Consultation };
  private latestRun?: Run;

  constructor(private readonly library: Library) {}

  survey = (problem: Problem): Survey => survey(this.library, problem);
  form = (problem: Problem): Form => this.consult(problem).form;
  propagate = (problem: Problem, formulas: string[]): Outcome => this.consult(problem).propagate(formulas);
  relevant = (problem: Problem, formulas: string[]): Set<string> => this.consult(problem).relevant(formulas);
  explainClash = (problem: Problem, formulas: string[]): Explanation => this.consult(problem).explainClash(formulas);

  count = (problem: Problem, formulas: string[], seconds: number | null): string | null =>
    this.consult(problem).count(formulas, seconds);

  explain = (problem: Problem, formulas: string[], claim: string): Explanation =>
    this.consult(problem).explain(formulas, claim);

  solve = (problem: Problem, formulas: string[], goal: Goal | null): Solution | null =>
    this.consult(problem).solve(formulas, goal);

  run = (problem: Problem, request: Request): Report => {
    this.latestRun?.free();
    this.latestRun = undefined;
    this.latestRun = new Run(this.library, problem);
    return this.latestRun.answer(request);
  };

  /** Of a model of the latest run. Null if the worker that had it has been replaced. */
  justify = (position: number): Justification | null => this.latestRun?.justify(position) ?? null;
  source = (position: number): string | null => this.latestRun?.source(position) ?? null;

  private consult(problem: Problem): Consultation {
    const key = JSON.stringify(problem);
    if (this.consulted?.key !== key) {
      this.consulted?.consultation.free();
      this.consulted = undefined;
      this.consulted = { key, consultation: new Consultation(this.library, problem) };
    }
    return this.consulted.consultation;
  }
}
