/** The consultant's questions to one session. Each names all the choices, so a new worker can take over at any time. */
import type { Base, Goal, Model, Session } from "../binding/justid";
import type { Library } from "../binding/library";
import type { Explanation, Form, Standings } from "../common/form";
import type { Problem } from "../common/problem";
import { buildForm, type Subject } from "./build-form";
import { open, recover, STOPPED } from "./open";
import { standingsOf } from "./standings";

export type Outcome =
  /** Unless it is complete, a stop has left some consequences unfound. */
  | { kind: "consistent"; standings: Standings; isComplete: boolean }
  | { kind: "clash" }
  /** The formula is no statement about this knowledge base, such as a value outside its type. */
  | { kind: "refused"; formula: string; message: string };

export interface Solution {
  standings: Standings;
  /** Of the goal's term, if there is one. */
  value: string;
  isProven: boolean;
  bound: string;
}

export class Consultation {
  readonly form: Form;
  private readonly base: Base;
  private readonly subjects: Subject[];
  private readonly goals: string[];
  private readonly session: Session;

  constructor(library: Library, problem: Problem) {
    this.base = open(library, { ...problem, options: { ...problem.options, total: "on" } });
    try {
      ({ form: this.form, subjects: this.subjects, goals: this.goals } = buildForm(this.base, problem));
      this.session = this.base.session();
    } catch (error) {
      this.base.free();
      throw error;
    }
  }

  free(): void {
    this.base.free();
  }

  propagate(formulas: string[]): Outcome {
    const refusal = this.assume(formulas);
    if (refusal) return refusal;
    const { session, subjects } = this;
    const symbols = subjects.map(subject => subject.field.name);
    let isComplete = true;
    const consequences = recover(
      STOPPED,
      () => session.propagate(symbols, true),
      error => {
        isComplete = false;
        const certain = session.propagateSoFar();
        if (!certain) throw error;
        return certain;
      },
    );
    if (!consequences) return { kind: "clash" };
    const canHold = (formula: string): boolean =>
      !isComplete ||
      recover(
        ["bad input"],
        () => session.truth(formula) !== "false",
        () => true,
      );
    return {
      kind: "consistent",
      standings: consequences.use(model => standingsOf(model, subjects, canHold)),
      isComplete,
    };
  }

  relevant(formulas: string[]): Set<string> {
    return new Set(this.under(formulas).relevant(this.goals.length ? this.goals : null));
  }

  /** Null if it takes longer than `seconds`, which may be null too. */
  count(formulas: string[], seconds: number | null): string | null {
    const session = this.under(formulas);
    this.base.set("time-limit", seconds === null ? null : String(seconds));
    try {
      return recover<string | null>(["time limit"], session.count, () => null);
    } finally {
      this.base.set("time-limit", null);
    }
  }

  /** Why `claim` holds or fails, and what to withdraw so that it could be otherwise. */
  explain(formulas: string[], claim: string): Explanation {
    const session = this.under(formulas);
    const { finding, causes } = session.explain(claim);
    return { finding, causes, withdraw: finding === "fails" ? session.withdraw(claim) : null };
  }

  /** Why the formulas clash, and what to withdraw so that the last of them can stay. */
  explainClash(formulas: string[]): Explanation {
    const { finding, causes } = this.under(formulas).explain(null);
    const latest = formulas.at(-1);
    const earlier = latest === undefined ? null : this.under(formulas.slice(0, -1)).withdraw(latest);
    return { finding, causes, withdraw: earlier ?? this.under(formulas).withdraw(null) };
  }

  /** Any solution, or the best one for the goal. After a stop it is the best so far. */
  solve(formulas: string[], goal: Goal | null): Solution | null {
    const session = this.under(formulas);
    const read = (model: Model | null, isProven: boolean): Solution | null =>
      model?.use(() => ({
        standings: standingsOf(model, this.subjects),
        value: model.optimum(0),
        bound: model.bound(),
        isProven,
      })) ?? null;
    return (goal ? session.optimize(goal) : session.expand()).use(search =>
      recover(
        goal ? STOPPED : [],
        () => read(search.next(), true),
        error => {
          const best = read(search.bestSoFar(), false);
          if (!best) throw error;
          return best;
        },
      ),
    );
  }

  private under(formulas: string[]): Session {
    const refusal = this.assume(formulas);
    if (refusal) throw new Error(refusal.message);
    return this.session;
  }

  /** Makes these the assumptions, in this order. */
  private assume(formulas: string[]): Extract<Outcome, { kind: "refused" }> | null {
    const { session } = this;
    const assumed = session.assumptions();
    const kept = assumed.findIndex((formula, at) => formula !== formulas[at]);
    for (const formula of kept < 0 ? [] : assumed.slice(kept)) session.retract(formula);
    for (const formula of formulas.slice(kept < 0 ? assumed.length : kept)) {
      const message = recover(
        ["bad input"],
        () => session.assume(formula) ?? null,
        error => error.diagnostics[0]?.message ?? error.message,
      );
      if (message !== null) return { kind: "refused", formula, message };
    }
    return null;
  }
}
