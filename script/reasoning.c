/* The inferences that give no list of models. */
#include "inference/consult/propagate.h"
#include "inference/counting.h"
#include "inference/evaluate.h"
#include "inference/explain/explain.h"
#include "inference/ground.h"
#include "logic/calendar.h"
#include "logic/transform.h"
#include "script/question.h"

enum { MOST_DIGITS = 100000 };

static int query(Call *call) {
    const Query *asked = object_argument(call, 1, KIND_QUERY)->query;
    Table answer = answer_query(call_pool(call), asked, structure_argument(call, 2));
    push_table(call, &answer, query_types(call_pool(call), asked));
    return 1;
}

static int value(Call *call) {
    const Object *term = to_object(call, 1, KIND_TERM);
    if (!term && !to_object(call, 1, KIND_THEORY))
        argument_error(call, 1, "a theory or a term");
    const Structure *structure = structure_argument(call, 2);
    if (term) {
        push_value(call, value_of_term(call_pool(call), term->term, structure), term_calendar(term->term->term));
        return 1;
    }
    const Theory *theory = theory_argument(call, 1);
    bool is_known = true;
    VEC_EACH (symbol, &theory->vocabulary->symbols)
        is_known = is_known && structure_is_two_valued(structure, *symbol);
    if (is_known && option_number(call, "stablesemantics")) {
        Question question = question_arguments(call, 0);
        push_truth(call, find_verdict(call, &question));
    } else {
        push_truth(call, value_of_theory(call_pool(call), theory, structure));
    }
    return 1;
}

/* Evaluation is always by the well-founded semantics. */
static int evaluate_definitions(Call *call) {
    Question question = question_arguments(call, 3);
    Pool *pool = pool_new(call_pool(call));
    question.problem.theory = theory_argument(call, 1);
    push_answer(call, &question,
                (call->native->variant ? refine_definitions : calculate_definitions)(pool, &question.problem));
    finish_question(call, &question, pool);
    return 1;
}

static int propagate(Call *call) {
    Question question = question_arguments(call, 3);
    Pool *pool = pool_new(call_pool(call));
    question.problem.settings.total = false;
    push_answer(call, &question, propagate_problem(pool, &question.problem));
    finish_question(call, &question, pool);
    return 1;
}

static int count_models(Call *call) {
    Question question = question_arguments(call, 3);
    Pool *pool = pool_new(call_pool(call));
    Writer digits = {.pool = pool};
    question.problem.settings.total = false;
    const Count *count = problem_count(pool, &question.problem);
    lua_pushnumber(call->lua, count_to_double(call, count));
    write_count(&digits, count, MOST_DIGITS);
    push_text(call, &digits);
    finish_question(call, &question, pool);
    return 2;
}

static int why(Call *call) {
    Question question = question_arguments(call, 0);
    const char *format = lua_isnoneornil(call->lua, 3) ? "text" : string_argument(call, 3);
    if (strcmp(format, "text") != 0 && strcmp(format, "dot") != 0)
        argument_error(call, 3, "\"text\" or \"dot\"");
    Pool *pool = call_pool(call);
    Writer writer = {.pool = pool};
    question.problem.settings.total = question.problem.settings.no_relevance = false;
    question.problem.settings.why = true;
    Models *models = models_new(pool, &question.problem, NULL);
    if (!models_next(models)) {
        lua_pushnil(call->lua);
        return 1;
    }
    if (!strcmp(format, "dot"))
        write_why_dot(&writer, models_why(models, pool), "why");
    else
        write_why_tree(&writer, models_why(models, pool));
    push_text(call, &writer);
    push_answer(call, &question, models_structure(models, pool));
    return 2;
}

static bool is_within(Span inner, Span outer) {
    return inner.source == outer.source && inner.offset >= outer.offset && inner.offset <= outer.offset + outer.length;
}

static bool is_blamed(const Explanation *explanation, Span span) {
    VEC_EACH (cause, &explanation->causes)
        if (cause->kind != CAUSE_FACT && cause->kind != CAUSE_FUNCTION && is_within(cause->span, span))
            return true;
    return false;
}

/* The sentences and definitions that the causes are instances of. */
static Theory *core_theory(Pool *pool, const Theory *theory, const Explanation *explanation) {
    Theory *core = theory_like(pool, theory, theory->vocabulary);
    core->name = "unsat_core";
    VEC_EACH (sentence, &theory->sentences)
        if (is_blamed(explanation, sentence->span))
            vec_push(pool, &core->sentences, *sentence);
    VEC_EACH (definition, &theory->definitions)
        if (is_blamed(explanation, definition->span))
            vec_push(pool, &core->definitions, *definition);
    return core;
}

/* Whether more of the symbol is blamed than single tuples can say: all of it, or that it has no value somewhere. */
static bool is_blamed_whole(const Explanation *explanation, const Symbol *symbol) {
    VEC_EACH (cause, &explanation->causes)
        if (cause->kind == CAUSE_FACT && cause->fact.symbol == symbol &&
            (!cause->fact.tuple || (symbol->width && cause->fact.tuple[symbol->width - 1] == VALUE_UNDEFINED)))
            return true;
    return false;
}

/* The blamed facts, and whatever `structure` says outside `vocabulary`. */
static Structure *core_structure(Pool *pool, const Structure *structure, const Vocabulary *vocabulary,
                                 const Explanation *explanation) {
    Structure *core = structure_view(pool, structure, structure->vocabulary);
    VEC_EACH (symbol, &structure->vocabulary->symbols) {
        if ((vocabulary && !vocabulary_has_symbol(vocabulary, *symbol)) || is_blamed_whole(explanation, *symbol))
            continue;
        Table empty = table_empty(pool, (*symbol)->width);
        Interpretation *kept = structure_edit(core, *symbol);
        *kept = (Interpretation){{empty, empty, empty}, TRUTH_UNKNOWN, NULL};
        VEC_EACH (cause, &explanation->causes)
            if (cause->kind == CAUSE_FACT && cause->fact.symbol == *symbol)
                table_insert(&kept->tables[truth_of(cause->fact.holds)], cause->fact.tuple);
    }
    return core;
}

/* The explanation may have leant on facts of its own choice where those outside `vocabulary` would do. */
static void drop_needless_facts(Call *call, Question question, Structure *core, const Vocabulary *vocabulary,
                                const Explanation *explanation) {
    question.problem.structure = core;
    VEC_EACH (cause, &explanation->causes) {
        const Fact *fact = &cause->fact;
        if (cause->kind != CAUSE_FACT || !vocabulary_has_symbol(vocabulary, fact->symbol) ||
            is_blamed_whole(explanation, fact->symbol))
            continue;
        structure_set_truth(core, fact->symbol, fact->tuple, TRUTH_UNKNOWN);
        if (find_verdict(call, &question) != TRUTH_FALSE)
            structure_set_truth(core, fact->symbol, fact->tuple, truth_of(fact->holds));
    }
}

enum { REPORT_PRINTED = BLAME_BOTH + 1 };

/* The variant is a Blame, with REPORT_PRINTED if the causes are printed too. */
static int explain_unsat(Call *call) {
    Pool *pool = call_pool(call);
    Writer *output = call->script->options.output;
    Blame blame = call->native->variant & BLAME_BOTH;
    Question question = question_arguments(call, 0);
    const Vocabulary *vocabulary = optional_vocabulary(call, 3);
    question.problem.settings.total = false;
    const Explanation *explanation = explain(pool, &question.problem, NULL, blame);
    bool has_core = explanation->finding == FINDING_NO_MODEL;
    if (call->native->variant & REPORT_PRINTED) {
        write_string(output, has_core ? "There is no model, because these cannot all hold:\n" : "There is a model.\n");
        write_causes(output, &explanation->causes);
    }
    if (has_core && (blame & BLAME_THEORY))
        push_theory(call, core_theory(pool, theory_argument(call, 1), explanation));
    if (has_core && (blame & BLAME_STRUCTURE)) {
        Structure *core = core_structure(pool, question.problem.structure, vocabulary, explanation);
        if (vocabulary && blame == BLAME_STRUCTURE)
            drop_needless_facts(call, question, core, vocabulary, explanation);
        push_structure(call, core);
    }
    if (!has_core)
        lua_pushnil(call->lua);
    return has_core && blame == BLAME_BOTH ? 2 : 1;
}

/* IDP3's inner form starts with whether to reduce the structure and the theory, and gives them in that order. */
static int unsat_core(Call *call) {
    if (!lua_isboolean(call->lua, 1))
        return explain_unsat(call);
    Native inner = *call->native;
    inner.variant =
        (lua_toboolean(call->lua, 1) ? BLAME_STRUCTURE : 0) | (lua_toboolean(call->lua, 2) ? BLAME_THEORY : 0);
    if (!inner.variant)
        call_error(call, "one of the first two arguments must be true");
    lua_settop(call->lua, 5);
    lua_remove(call->lua, 1);
    lua_remove(call->lua, 1);
    Call reducing = inner_call(call);
    reducing.native = &inner;
    int results = explain_unsat(&reducing);
    if (lua_isnil(call->lua, -1) || inner.variant == BLAME_STRUCTURE)
        return 1;
    if (results == 1)
        push_structure(call, structure_argument(call, 2));
    lua_insert(call->lua, -2);
    return 2;
}

static int explain_atom(Call *call) {
    Pool *pool = call_pool(call);
    Writer writer = {.pool = pool};
    Question question = question_arguments(call, 0);
    question.problem.settings.total = false;
    Problem problem = problem_widen(pool, &question.problem, NULL);
    Fact atom = read_fact(pool, problem.structure, string_argument(call, 3));
    const Explanation *explanation = explain(pool, &problem, &atom, BLAME_BOTH);
    write_causes(&writer, &explanation->causes);
    push_truth(call, explanation->finding < FINDING_ATOM_TRUE ? TRUTH_UNKNOWN
                                                              : truth_of(explanation->finding == FINDING_ATOM_TRUE));
    return 1 + push_text(call, &writer);
}

static int entails(Call *call) {
    Pool *pool = call_pool(call);
    const Theory *claims = theory_argument(call, 2);
    if (claims->definitions.count)
        argument_error(call, 2, "a theory without definitions");
    Theory *counterexample =
        theory_merge(pool, theory_argument(call, 1), theory_like(pool, claims, claims->vocabulary));
    theory_deny(pool, counterexample, claims);
    push_truth(call, truth_not(has_any_model(call, counterexample)));
    return 1;
}

static int print_grounding(Call *call) {
    Question question = question_arguments(call, 0);
    write_grounding(call->script->options.output, call_pool(call), &question.problem, (GroundFormat){0});
    return 0;
}

/* Over the structure the theory and its grounding have the same models, so the one can stand in for the other. */
static int ground(Call *call) {
    Question question = question_arguments(call, 0);
    push_theory(call, theory_argument(call, 1));
    Object *object = lua_touserdata(call->lua, -1);
    Writer writer = {.pool = object->shared->pool};
    write_grounding(&writer, call_pool(call), &question.problem, (GroundFormat){0});
    object->shared->grounding = writer_text(&writer);
    object_share(call, object, object->shared);
    return 1;
}

const Native reasoning_natives[] = {
    {"query", query, "Q, S", "the table of the tuples for which Q is certainly true", 0},
    {"value", value, "T or t, S", "the truth of a theory or the value of a term; nil if S does not tell", 0},
    {"calculatedefinitions", evaluate_definitions, "T, S[, V]",
     "S with the definitions whose open symbols it gives, or nil", false},
    {"refinedefinitions", evaluate_definitions, "T, S[, V]", "S with all that the definitions make certain, or nil",
     true},
    {"optimalpropagate", propagate, "T, S[, V]", "the structure of all that holds in every model, or nil", 0},
    {"propagate", propagate, "T, S[, V]", "the same", 0},
    {"groundpropagate", propagate, "T, S[, V]", "the same", 0},
    {"fullpropagate", propagate, "T, S[, V]", "the same", 0},
    {"bestpropagate", propagate, "T, S[, V]", "the same", 0},
    {"countmodels", count_models, "T, S[, V]", "the number of models, as a number and exactly as a string", 0},
    {"entails", entails, "T1, T2", "whether T2 holds in every model of T1, over any types; nil if that is not found",
     0},
    {"why", why, "T, S[, \"dot\"]", "the text of a partial model's justification and that model, or nil", 0},
    {"explain", explain_atom, "T, S, \"P(1)\"", "the truth that an atom must have, or nil, and the text of the causes",
     0},
    {"unsatcore", unsat_core, "T, S", "a part of T that has no model either, or nil", BLAME_THEORY},
    {"printunsatcore", explain_unsat, "T, S", "the same, and prints a minimal set of instances that clash",
     BLAME_THEORY | REPORT_PRINTED},
    {"printcore", explain_unsat, "T, S", "the same", BLAME_THEORY | REPORT_PRINTED},
    {"unsatstructure", explain_unsat, "T, S[, V]", "S with only the facts over V that the clash needs, or nil",
     BLAME_STRUCTURE},
    {"explainunsat", explain_unsat, "T, S[, V]", "prints the instances and facts that clash, and gives both parts",
     BLAME_BOTH | REPORT_PRINTED},
    {"ground", ground, "T, S", "a theory that prints as the grounding", 0},
    {"groundeq", ground, "T, S", "the same", 0},
    {"printgrounding", print_grounding, "T, S", "prints the grounding", 0},
    {0},
};
