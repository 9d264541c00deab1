/* The theory's sentences, as root clauses. */
#include "grounder/emit/distinct.h"

/* For each sentence, the task that runs the plan of its outermost quantifier, or NULL. */
static JoinTask **start_parallel_joins(Grounding *grounding, Pool *pool) {
    JoinTask **tasks = POOL_ARRAY(pool, JoinTask *, grounding->sentences.count);
    ParallelJoin *join =
        grounding->is_refuted ? NULL : parallel_join_new(pool, grounding->database, grounding->request.threads);
    for (size_t at = 0; join && at < grounding->sentences.count; at++) {
        const Sentence *sentence = &grounding->sentences.items[at].sentence;
        if (sentence->formula->kind != FORMULA_FORALL && sentence->formula->kind != FORMULA_NOT)
            continue;
        charge_to(grounding, &grounding->sentences.items[at].account, sentence->span);
        Compiler compiler = compiler_new(grounding, pool_new(pool), NULL, sentence->slot_count);
        const Node *node = compile_node(&compiler, sentence->formula, false);
        const Loop *loop = &node->loop;
        if (node->kind == NODE_FORALL && loop->plan && !compiler.lists_many_values)
            tasks[at] = parallel_join_add(join, loop->plan, loop->variables, loop->conditions, loop->condition_count,
                                          compiler.slot_count);
        if (!tasks[at]) /* else it may hold the task's formulas */
            pool_free(compiler.pool);
    }
    return tasks;
}

/* `literals` is by the address of a formula. */
static Literal shared_literal(Grounding *grounding, TupleMap *literals, const Formula *formula) {
    Value key = (Value)(uintptr_t)formula;
    Literal literal = tuple_map_find_hashed(literals, &key);
    if (literal != NO_ENTRY)
        return literal;
    Compiler compiler = compiler_new(grounding, pool_new(grounding->pool), NULL, 0);
    const Node *node = compile_node(&compiler, formula, false);
    grounding->binding = POOL_ARRAY(compiler.pool, Value, compiler.slot_count);
    literal = node_literal(grounding, node);
    pool_free(compiler.pool);
    tuple_map_add(literals, &key, literal);
    return literal;
}

static void ground_repeating_clause(Grounding *grounding, Demand *demand, TupleMap *literals) {
    const Formula *clause = demand->sentence.formula;
    size_t mark = grounding->stack.count;
    context_poll(grounding->context);
    charge_to(grounding, &demand->account, demand->sentence.span);
    begin_origin(grounding, ORIGIN_SENTENCE, demand->sentence.span);
    for (uint32_t at = 0; at < clause->count; at++) {
        Literal literal = shared_literal(grounding, literals, clause->operands[at]);
        if (literal == LITERAL_TRUE) {
            grounding->stack.count = mark;
            return;
        }
        if (literal != LITERAL_FALSE)
            push_literal(grounding, literal);
    }
    grounding->is_refuted |= add_conjunct(grounding, mark, true);
}

/* Returns false, without grounding it, for a sentence that `may_wait` and had better. */
static bool ground_sentence(Grounding *grounding, size_t position, JoinTask *task, bool may_wait) {
    const Sentence *sentence = &grounding->sentences.items[position].sentence;
    charge_to(grounding, &grounding->sentences.items[position].account, sentence->span);
    begin_origin(grounding, ORIGIN_SENTENCE, sentence->span);
    Compiler compiler = compiler_new(grounding, pool_new(grounding->pool), NULL, sentence->slot_count);
    Node *node = compile_node(&compiler, sentence->formula, false);
    Loop *loop = &node->loop;
    if (task && node->kind == NODE_FORALL &&
        join_task_is(task, loop->variables, loop->conditions, loop->condition_count))
        loop->task = task;
    cut_node(grounding, node);
    bool waits = may_wait && compiler.lists_many_values;
    if (!waits) {
        grounding->binding = POOL_ARRAY(compiler.pool, Value, compiler.slot_count);
        grounding->is_refuted |= conjoin(grounding, node, true);
        emit_disequalities(grounding);
    }
    pool_free(compiler.pool);
    return !waits;
}

void ground_sentences(Grounding *grounding) {
    Pool *scratch = pool_new(grounding->pool);
    size_t joined = grounding->sentences.count;
    JoinTask **tasks = start_parallel_joins(grounding, scratch);
    IndexVec later = {0};
    TupleMap literals = tuple_map_hashed(scratch, 1);
    for (uint32_t at = 0; at < grounding->sentences.count && !grounding->is_refuted; at++)
        if (is_repeating_clause(grounding->sentences.items[at].sentence.formula))
            ground_repeating_clause(grounding, &grounding->sentences.items[at], &literals);
        else if (!ground_sentence(grounding, at, at < joined ? tasks[at] : NULL, true))
            vec_push(scratch, &later, at);
    for (size_t at = 0; at < later.count && !grounding->is_refuted; at++)
        ground_sentence(grounding, later.items[at], NULL, false);
    pool_free(scratch);
}
