#include "engine/first_model.h"

const Choices *first_model(Pool *pool, Enumeration *enumeration, const Defnf *defnf, SymmetrySource source,
                           const Settings *settings, Statistics *statistics) {
    uint64_t turn = pool_context(pool)->tuning->symmetry_delay;
    Verdict verdict = turn ? enumeration_step(enumeration, turn) : VERDICT_UNKNOWN;
    if (verdict == VERDICT_SAT)
        return enumeration_model(enumeration);
    const Symmetries *symmetries = enumeration_is_spent(enumeration) ? NULL : source.find(source.data);
    if (!symmetries)
        return enumeration_next(enumeration);
    Pool *scratch = pool_new(pool);
    Defnf *copy = defnf_copy(scratch, defnf);
    break_symmetries(copy, symmetries);
    Search twin = search_new(scratch, copy, settings, statistics);
    for (turn++; verdict == VERDICT_UNKNOWN && !enumeration_is_spent(enumeration); turn += turn / 2 + 1) {
        verdict = search_solve_within(&twin, &(LiteralVec){0}, turn);
        if (verdict == VERDICT_SAT) {
            Choices *choices = POOL_NEW(pool, Choices);
            solver_choices(twin.solver, pool, choices);
            enumeration_start_at(enumeration, choices);
        } else if (verdict == VERDICT_UNKNOWN) {
            verdict = enumeration_step(enumeration, turn);
        }
    }
    pool_free(scratch);
    return verdict == VERDICT_SAT ? enumeration_model(enumeration) : NULL;
}
