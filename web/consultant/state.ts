/** All that the consultant shows, and how each action changes it. It knows nothing of the document. */
import type { Answer, Choice, Explanation, Form, Objective, Standing, Standings } from "../common/form";
import type { Problem } from "../common/problem";
import { messageOf } from "../common/text";
import { type Solver, SolverError } from "../solver/client";
import type { Outcome, Solution } from "../solver/consultation";

/** A count that takes longer is made only on request. */
const COUNT_SECONDS = 2;

/** What the user asks why of. With `choice`, it is an impossible answer, which they may still insist on. */
export interface Doubt {
  title: string;
  formula: string;
  choice?: Choice;
}

export interface Proposal extends Solution {
  objective?: Objective;
  maximize: boolean;
}

export interface State {
  form?: Form;
  choices: Choice[];
  /** The same by question. */
  chosen: Map<string, Answer>;
  past: Choice[][];
  future: Choice[][];
  /** Before any choice. */
  initial: Standings;
  standings: Standings;
  /** Whether `standings` are still those of earlier choices. */
  isStale: boolean;
  /** Whether a stop has left consequences unfound. */
  isPartial: boolean;
  relevant?: Set<string>;
  /** Null if it was not counted. */
  count?: string | null;
  /** The explanation is null if it was not found. */
  clash?: { explanation?: Explanation | null };
  why?: { doubt: Doubt; explanation?: Explanation };
  proposal?: Proposal;
  error?: string;
}

export type Origin = "chosen" | "follows" | "proposed" | "open";

/** A question's answer, if it has one, and where that comes from. */
export function answerTo(state: State, question: string): { origin: Origin; answer?: Answer } {
  const chosen = state.chosen.get(question);
  if (chosen) return { origin: "chosen", answer: chosen };
  const follows = state.standings.get(question)?.answer;
  if (follows) return { origin: "follows", answer: follows };
  const proposed = state.proposal?.standings.get(question)?.answer;
  return proposed ? { origin: "proposed", answer: proposed } : { origin: "open" };
}

/** A choice can be changed to anything that was ever possible, so it has the standing from before all choices. */
export function standingOf(state: State, question: string): Standing | undefined {
  return (answerTo(state, question).origin === "chosen" ? state.initial : state.standings).get(question);
}

export class Consulting {
  state: State = {
    choices: [],
    chosen: new Map(),
    past: [],
    future: [],
    initial: new Map(),
    standings: new Map(),
    isStale: true,
    isPartial: false,
  };
  onChange: (state: State) => void = () => {};
  onChoices: (choices: Choice[]) => void = () => {};
  /** Counts changes of the choices. An answer for an earlier round is dropped. */
  private round = 0;

  constructor(
    private readonly solver: Solver,
    private readonly problem: Problem,
  ) {}

  /** `firstChoices` is asked once the form is known. */
  start(firstChoices: (form: Form) => Choice[] = () => []): void {
    this.attempt(async show => {
      const form = await this.solver.ask("form", this.problem);
      show({ form, choices: firstChoices(form) });
      const outcome = await this.solver.ask("propagate", this.problem, []);
      if (outcome.kind === "consistent") this.set({ initial: outcome.standings });
      if (this.round === 0) this.follow(this.state.choices.length ? undefined : outcome);
    });
  }

  /** Frees the solver for another. */
  close(): void {
    this.round++;
    this.onChange = () => {};
    this.solver.stop();
  }

  choose(choice: Choice, withdrawn: string[] = []): void {
    const kept = this.state.choices.filter(old => old.question !== choice.question && !withdrawn.includes(old.formula));
    this.replace([...kept, choice]);
  }

  withdraw(formulas: string[]): void {
    this.replace(this.state.choices.filter(choice => !formulas.includes(choice.formula)));
  }

  replace(choices: Choice[]): void {
    this.move({ choices, past: [...this.state.past, this.state.choices], future: [] });
  }

  undo(): void {
    const { past, choices, future } = this.state;
    const previous = past.at(-1);
    if (previous) this.move({ choices: previous, past: past.slice(0, -1), future: [choices, ...future] });
  }

  redo(): void {
    const { past, choices, future } = this.state;
    const [next, ...rest] = future;
    if (next) this.move({ choices: next, past: [...past, choices], future: rest });
  }

  askWhy(doubt: Doubt): void {
    this.set({ why: { doubt } });
    this.attempt(async show => {
      try {
        const explanation = await this.solver.ask("explain", this.problem, this.formulas(), doubt.formula);
        if (this.state.why?.doubt === doubt) show({ why: { doubt, explanation } });
      } catch (error) {
        if (this.state.why?.doubt === doubt) show({ why: undefined });
        throw error;
      }
    });
  }

  propose(objective?: Objective, maximize = false): void {
    this.set({ proposal: undefined, why: undefined, error: undefined });
    this.attempt(async show => {
      const goal = objective ? { terms: [objective.term], maximize } : null;
      const solution = await this.solver.ask("solve", this.problem, this.formulas(), goal);
      show(
        solution ? { proposal: { ...solution, objective, maximize } } : { error: "No solution gives that a value." },
      );
    });
  }

  countAll(): void {
    this.set({ count: undefined });
    this.attempt(show => this.count(show, null));
  }

  set(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    if (change.choices) this.state.chosen = new Map(change.choices.map(choice => [choice.question, choice.answer]));
    this.onChange(this.state);
  }

  private formulas(): string[] {
    return this.state.choices.map(choice => choice.formula);
  }

  private move(change: Partial<State>): void {
    this.set({ ...change, error: undefined });
    this.solver.stop();
    this.follow();
  }

  /** Brings all up to date with the choices: first what follows, then what matters, and then the count. */
  private follow(known?: Outcome): void {
    if (this.round++ || this.state.past.length) this.onChoices(this.state.choices);
    this.set({ isStale: true, count: undefined, clash: undefined, why: undefined, proposal: undefined });
    const formulas = this.formulas();
    const unsettled = { standings: this.state.initial, relevant: undefined, isStale: false };
    this.attempt(async show => {
      const outcome =
        known ??
        (await this.solver.ask("propagate", this.problem, formulas).catch(error => {
          show({ ...unsettled, isPartial: true, count: null });
          throw error;
        }));
      if (outcome.kind === "refused") {
        const choices = this.state.choices.filter(choice => choice.formula !== outcome.formula);
        if (show({ choices, error: `That cannot be chosen: ${outcome.message}.` })) this.follow();
      } else if (outcome.kind === "clash") {
        if (show({ ...unsettled, isPartial: false, clash: {}, count: "0" }))
          show({
            clash: { explanation: await this.solver.ask("explainClash", this.problem, formulas).catch(() => null) },
          });
      } else if (!outcome.isComplete) {
        show({ ...unsettled, standings: outcome.standings, isPartial: true, count: null });
      } else if (show({ standings: outcome.standings, isStale: false, isPartial: false })) {
        const relevant = await this.solver.ask("relevant", this.problem, formulas).catch(() => undefined);
        if (show(relevant ? { relevant } : { relevant, count: null }) && relevant)
          await this.count(show, COUNT_SECONDS);
      }
    });
  }

  /** The form is of use without a count, so a failure is told only to one who asked for it. */
  private async count(show: (change: Partial<State>) => boolean, seconds: number | null): Promise<void> {
    try {
      show({ count: await this.solver.ask("count", this.problem, this.formulas(), seconds) });
    } catch (error) {
      show({ count: null });
      if (seconds === null) throw error;
    }
  }

  /** `show` changes the state, and says so, unless the choices have changed since. */
  private attempt(work: (show: (change: Partial<State>) => boolean) => Promise<void>): void {
    const { round } = this;
    const show = (change: Partial<State>): boolean => {
      if (round === this.round) this.set(change);
      return round === this.round;
    };
    work(show).catch(error => {
      const isStop = error instanceof SolverError && error.status === "interrupted";
      if (!isStop || round === 0) show({ error: messageOf(error) });
      if (round === 0) show({ isStale: false, isPartial: true, count: null });
    });
  }
}
