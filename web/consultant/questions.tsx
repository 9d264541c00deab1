/** The form: sections of fields, and the data that was given. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Field, type Form, fieldsOf, type Given, type Question } from "../common/form";
import { withUnit } from "../common/text";
import { fitsGrid, Grid, RowTable } from "../common/widgets";
import { Asked, Control } from "./controls";
import { questionLabel } from "./describe";
import type { Consulting } from "./state";

/** Of one field, before "Show all". */
const FIRST_QUESTIONS = 200;
const QUESTIONS_WITHOUT_SEARCH = 30;
const IRRELEVANT = "Does not matter now";

function Row({ asked, name, help }: { asked: Asked; name: string; help?: string }): VNode {
  return (
    <div class={asked.matters ? "row" : "row dimmed"}>
      <div class="name">
        {name}
        {asked.field.isGoal && !asked.question.elements.length && <span class="tag">Goal</span>}
        {!asked.matters && <span class="aside">{IRRELEVANT}</span>}
        {help && <div class="help">{help}</div>}
      </div>
      <Control asked={asked} isCompact={false} />
    </div>
  );
}

function FieldView({
  consulting,
  field,
  questions,
}: {
  consulting: Consulting;
  field: Field;
  questions: Question[];
}): VNode {
  const [isWhole, setWhole] = useState(false);
  const ask = (question: Question): Asked => new Asked(consulting, field, question);
  const shown = isWhole ? questions : questions.slice(0, FIRST_QUESTIONS);
  if (questions[0] && !field.argumentTypes.length)
    return <Row asked={ask(questions[0])} name={field.label} help={field.help} />;
  const cell = (asked: Asked): VNode => (
    <div class={asked.matters ? undefined : "dimmed"} title={asked.matters ? undefined : IRRELEVANT}>
      <Control asked={asked} isCompact />
    </div>
  );
  return (
    <div class="field">
      <h3>
        {field.label}
        {field.isGoal && <span class="tag">Goal</span>}
        {field.argumentTypes.length > 1 && <span class="aside">{field.argumentTypes.join(" × ")}</span>}
      </h3>
      {field.help && <div class="help">{field.help}</div>}
      {questions.length === field.questions.length && fitsGrid(questions) ? (
        <Grid items={shown} cell={question => cell(ask(question))} />
      ) : (
        shown.map(question => <Row key={question.text} asked={ask(question)} name={question.elements.join(", ")} />)
      )}
      {shown.length < questions.length && (
        <button type="button" class="link" onClick={() => setWhole(true)}>
          Show all {questions.length}
        </button>
      )}
    </div>
  );
}

function GivenView({ given: { label, unit, isPredicate, columns, rows, count } }: { given: Given }): VNode {
  const isSingle = columns.length === (isPredicate ? 0 : 1);
  return isSingle || !count ? (
    <div class="row">
      <div class="name">{label}</div>
      {isPredicate && isSingle ? (count ? "Yes" : "No") : count ? withUnit(rows[0]?.[0] ?? "", unit) : "None"}
    </div>
  ) : (
    <div class="field">
      <h3>
        {label}
        <span class="aside">{unit}</span>
      </h3>
      <RowTable columns={columns} rows={rows} count={count} />
    </div>
  );
}

export function Questions({ consulting, form }: { consulting: Consulting; form: Form }): VNode {
  const [search, setSearch] = useState("");
  const matching = (field: Field): Question[] =>
    field.questions.filter(question => questionLabel(field, question).toLowerCase().includes(search.toLowerCase()));
  const sections = form.sections
    .map(({ heading, fields }) => ({
      heading,
      fields: fields.map(field => ({ field, questions: matching(field) })).filter(each => each.questions.length),
    }))
    .filter(section => section.fields.length);
  const total = fieldsOf(form).reduce((sum, field) => sum + field.questions.length, 0);
  return (
    <div class="questions">
      {total > QUESTIONS_WITHOUT_SEARCH && (
        <input
          type="search"
          placeholder="Find a question"
          aria-label="Find a question"
          value={search}
          onInput={event => setSearch(event.currentTarget.value)}
        />
      )}
      {!sections.length && <p class="muted">{total ? "No question matches." : "The data leaves nothing to choose."}</p>}
      {sections.map(({ heading, fields }) => (
        <section class="card" key={heading}>
          {form.sections.some(section => section.heading) && <h2>{heading || "Other"}</h2>}
          {fields.map(each => (
            <FieldView key={each.field.name} consulting={consulting} {...each} />
          ))}
        </section>
      ))}
      {form.omitted.length > 0 && <p class="muted">Too many questions to ask here: {form.omitted.join(", ")}.</p>}
      {form.given.length > 0 && (
        <details class="card">
          <summary>Given data</summary>
          {form.given.map((given, at) => (
            <GivenView key={at} given={given} />
          ))}
        </details>
      )}
    </div>
  );
}
