#include "script/question.h"

#include "inference/load.h"
#include "logic/transform.h"

#include <inttypes.h>

enum { MOST_THREADS = 1024 };

Question question_new(Call *call, Pool *pool, const Theory *theory, const Structure *structure,
                      const Vocabulary *output) {
    Script *script = call->script;
    Question question = {{script->base, theory, structure, output, .settings.total = true}, output};
    Settings *settings = &question.problem.settings;
    double threads = option_number(call, "threads");
    settings->no_relevance = !option_number(call, "relevance");
    settings->random_choice = option_number(call, "randomvaluechoice");
    settings->seed = settings->random_choice ? random_next(&script->random) : (uint64_t)option_number(call, "seed");
    settings->threads = threads < MOST_THREADS ? (unsigned)threads : MOST_THREADS;
    settings->grounding = script->options.grounding;
    settings->cluster = script->options.cluster;
    if (!output)
        question.vocabulary = vocabulary_union(structure->vocabulary, theory->vocabulary);
    if (option_number(call, "stablesemantics")) {
        Theory widened = *theory;
        widened.vocabulary = vocabulary_union(theory->vocabulary, structure->vocabulary);
        if (output)
            widened.vocabulary = vocabulary_union(widened.vocabulary, output);
        question.problem.theory = theory_stable(pool, &widened, &script->stable_copies);
    }
    if (is_verbose(call))
        question.problem.statistics = pool_copy(pool, &(Statistics){.pool = pool}, 1, sizeof(Statistics));
    return question;
}

Question question_arguments(Call *call, int output) {
    const Theory *theory = theory_argument(call, 1);
    const Structure *structure = structure_argument(call, 2);
    if (!call->script->has_asked) {
        Problem whole =
            problem_assemble(call_pool(call), &(Problem){theory->vocabulary->base, theory, .structure = structure});
        warn_of_slips(whole.theory, whole.structure);
    }
    call->script->has_asked = true;
    return question_new(call, call_pool(call), theory, structure, output ? optional_vocabulary(call, output) : NULL);
}

bool ask(Call *call, void (*body)(void *), void *data) {
    writer_flush(call->script->options.output);
    return run_within(call, option_number(call, "mxtimeout"), option_number(call, "mxmemoryout"), body, data);
}

void finish_question(Call *call, const Question *question, Pool *pool) {
    Statistics *figures = question->problem.statistics;
    Writer *errors = call->script->options.errors;
    pool_free(pool);
    if (!figures)
        return;
    enter_phase(call->script->context, figures, PHASE_COUNT);
    writer_flush(call->script->options.output);
    write_format(errors,
                 "%s: grounding %.3f s, %" PRIu64 " atoms, %" PRIu64 " literals; searching %.3f s, %" PRIu64
                 " decisions, %" PRIu64 " conflicts\n",
                 call->native->name, figures->seconds[PHASE_GROUNDING], figures->atoms, figures->literals,
                 figures->seconds[PHASE_SEARCHING], figures->decisions, figures->conflicts);
    writer_flush(errors);
}

void push_answer(Call *call, const Question *question, const Structure *structure) {
    Pool *scratch = pool_new(call_pool(call));
    if (structure && structure->vocabulary != question->vocabulary)
        structure = structure_view(scratch, structure, question->vocabulary);
    push_structure(call, structure);
    pool_free(scratch);
}
