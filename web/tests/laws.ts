/** What must hold of any form, judged by asking the session about each formula on its own. */
import assert from "node:assert/strict";
import type { Library } from "../binding/library";
import { choiceOf, fieldsOf, formulaOf, NONE, type Standing, type Standings } from "../common/form";
import type { Problem } from "../common/problem";
import { readAddress, writeAddress } from "../consultant/address";
import { Consultation } from "../solver/consultation";
import { open } from "../solver/open";

const QUESTIONS_TRIED = 12;

/** Returns the number of formulas that were judged. */
export function checkForm(library: Library, problem: Problem): number {
  const consultation = new Consultation(library, problem);
  const judge = open(library, problem);
  try {
    const [session, fields] = [judge.session(), fieldsOf(consultation.form)];
    const outcome = consultation.propagate([]);
    assert.equal(outcome.kind === "clash", session.truth("true") === null);
    if (outcome.kind !== "consistent") return 0;
    const standings: Standings = outcome.standings;
    let judged = 0;
    for (const field of fields) {
      for (const { text } of field.questions.slice(0, QUESTIONS_TRIED)) {
        const { answer, possible, range } = standings.get(text) as Standing;
        const answers = [...field.answers.slice(0, QUESTIONS_TRIED), ...(field.isPartial ? [NONE] : [])];
        for (const each of answer ? [...answers, answer] : answers) {
          const formula = formulaOf(field, text, each);
          const expected =
            each.source === answer?.source ? "true" : possible.includes(each.source) ? "unknown" : "false";
          assert.equal(session.truth(formula), expected, formula);
          judged++;
        }
        if (range) assert.equal(session.truth(range.formula), "true", range.formula);
      }
    }
    const solution = consultation.solve([], null) ?? assert.fail("no solution");
    const choices = fields.flatMap(field =>
      field.questions.map(({ text }) =>
        choiceOf(field, text, solution.standings.get(text)?.answer ?? assert.fail(`${text} is left open`)),
      ),
    );
    const formulas = readAddress(consultation.form, writeAddress(choices)).choices.map(choice => choice.formula);
    assert.deepEqual(
      formulas,
      choices.map(choice => choice.formula),
    );
    assert.deepEqual(consultation.propagate(formulas).kind, "consistent");
    return judged + choices.length;
  } finally {
    judge.free();
    consultation.free();
  }
}
