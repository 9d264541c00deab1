#include "tests/grounder/specimen.h"

#include "inference/blocks.h"
#include "inference/counting.h"
#include "inference/load.h"

Problem specimen_problem(Pool *pool, Specimen specimen) {
    KnowledgeBase *base = base_new(pool);
    const char *text = pool_format(pool, "vocabulary V {\n%s\n}\ntheory T : V {\n%s\n}\nstructure S : V {\n%s\n}\n",
                                   specimen.vocabulary, specimen.theory, specimen.structure ? specimen.structure : "");
    load_text(base, "specimen", text, strlen(text));
    return (Problem){
        .base = base, .theory = choose_theory(pool, base, NULL, 0), .structure = choose_structure(pool, base, NULL, 0)};
}

Grounding *specimen_grounding(Pool *pool, Specimen specimen) {
    Problem problem = specimen_problem(pool, specimen);
    return ground(pool, problem.base, &(GroundRequest){.theory = problem.theory, .structure = problem.structure});
}

const char *problem_count_text(Pool *pool, const Problem *problem) {
    Writer text = {.pool = pool};
    write_count(&text, problem_count(pool, problem), 100);
    return writer_text(&text);
}
