/* Backbones and equivalences, by probing both values of each atom (Le Berre, 2001). */
#include "engine/prepare/cnf.h"

/* A shown atom stands for a hidden one, and otherwise the lower for the higher. */
static void make_equivalent(Cnf *cnf, Literal first, Literal second) {
    first = cnf_resolve(cnf, first);
    second = cnf_resolve(cnf, second);
    cnf->is_unsatisfiable |= first == negate(second);
    if (atom_of(first) == atom_of(second))
        return;
    bool shows_first = cnf_is_shown(cnf, atom_of(first));
    bool keeps_first = shows_first == cnf_is_shown(cnf, atom_of(second)) ? first < second : shows_first;
    Literal kept = keeps_first ? first : second, replaced = keeps_first ? second : first;
    cnf->alias[atom_of(replaced)] = kept ^ is_negative(replaced);
    cnf->is_frozen[atom_of(kept)] |= cnf->is_frozen[atom_of(replaced)];
}

/* `implied_by` holds, by literal, the last atom whose truth implied it. */
static bool probe(Cnf *cnf, Atom atom, Atom *implied_by, LiteralVec *backbones) {
    size_t root = cnf->trail.count;
    bool has_equivalent = false;
    backbones->count = 0;
    for (Literal tried = positive(atom); tried <= negative(atom) && !backbones->count; tried++) {
        bool holds = cnf_assume(cnf, tried);
        if (!holds)
            vec_push(cnf->pool, backbones, negate(tried));
        for (size_t at = root + 1; holds && at < cnf->trail.count; at++) {
            Literal implied = cnf->trail.items[at];
            if (!is_negative(tried)) {
                implied_by[implied] = atom;
            } else if (implied_by[implied] == atom) {
                vec_push(cnf->pool, backbones, implied);
            } else if (implied_by[negate(implied)] == atom) {
                make_equivalent(cnf, tried, implied);
                has_equivalent = true;
            }
        }
        cnf_undo(cnf, root);
    }
    VEC_EACH (backbone, backbones)
        cnf_fix(cnf, *backbone);
    return has_equivalent || backbones->count;
}

bool cnf_probe(Cnf *cnf) {
    Atom *implied_by = pool_block(cnf->pool, 2 * (size_t)cnf->atom_count, sizeof *implied_by);
    LiteralVec backbones = {0};
    bool has_changed = false;
    for (Atom atom = 1; atom < cnf->atom_count && cnf->ticks > 0 && !cnf->is_unsatisfiable; atom++) {
        const WatchRange *ranges = &cnf->ranges[positive(atom)];
        bool has_binary = ranges[0].binary_end > ranges[0].start || ranges[1].binary_end > ranges[1].start;
        if (has_binary && !cnf->values[positive(atom)] && cnf->alias[atom] == positive(atom))
            has_changed |= probe(cnf, atom, implied_by, &backbones);
    }
    vec_release(cnf->pool, &backbones);
    pool_release(cnf->pool, implied_by);
    return has_changed;
}
