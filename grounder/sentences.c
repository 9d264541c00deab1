/* The theory's sentences, as root clauses. */
#include "grounder/distinct.h"

/* Returns false, without grounding it, for a sentence that `may_wait` and had better. */
static bool ground_sentence(Grounding *grounding, size_t position, bool may_wait) {
    const Sentence *sentence = &grounding->sentences.items[position].sentence;
    charge_to(grounding, &grounding->sentences.items[position].account, sentence->span);
    begin_origin(grounding, ORIGIN_SENTENCE, sentence->span);
    Compiler compiler = compiler_new(grounding, pool_new(grounding->pool), NULL, sentence->slot_count);
    const Node *node = compile_node(&compiler, sentence->formula, false);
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
    IndexVec later = {0};
    for (uint32_t at = 0; at < grounding->sentences.count && !grounding->is_refuted; at++)
        if (!ground_sentence(grounding, at, true))
            vec_push(grounding->pool, &later, at);
    for (size_t at = 0; at < later.count && !grounding->is_refuted; at++)
        ground_sentence(grounding, later.items[at], false);
    vec_release(grounding->pool, &later);
}
