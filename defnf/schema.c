#include "defnf/schema.h"

#include "core/context.h"
#include "defnf/sharing.h"

Grid defnf_add_grid(Defnf *defnf, const Schema *schema, unsigned variables) {
    Grid grid = {.first = (uint32_t)defnf->grid_entries.count, .size = 1};
    for (unsigned variable = schema->variable_count; variable--;) {
        if (!(variables >> variable & 1))
            continue;
        check_offset(defnf, grid.first + (uint64_t)grid.size * schema->sizes[variable]);
        grid.strides[variable] = grid.size;
        grid.size *= schema->sizes[variable];
    }
    vec_resize(defnf->pool, &defnf->grid_entries, (size_t)grid.first + grid.size);
    return grid;
}

static const Grid *find_equal_grid(const Defnf *defnf, const Schema *schema, const Grid *grid) {
    const uint32_t *entries = defnf->grid_entries.items;
    for (const Grid *other = schema->disjuncts; other < schema->disjuncts + schema->disjunct_count; other++)
        if (other->size == grid->size &&
            !memcmp(entries + other->first, entries + grid->first, grid->size * sizeof *entries))
            return other;
    return NULL;
}

void defnf_add_disjunct(Defnf *defnf, Schema *schema, Grid grid) {
    enum { RECENT_SCHEMAS = 16 };
    const Grid *equal = find_equal_grid(defnf, schema, &grid);
    for (size_t age = 1; !equal && age <= RECENT_SCHEMAS && age <= defnf->schemas.count; age++)
        equal = find_equal_grid(defnf, &defnf->schemas.items[defnf->schemas.count - age], &grid);
    if (equal) {
        defnf->grid_entries.count = grid.first;
        grid.first = equal->first;
    }
    schema->disjuncts[schema->disjunct_count++] = grid;
}

void defnf_add_schema(Defnf *defnf, Schema schema) {
    bool *occurs = pool_block(defnf->pool, defnf->atoms.count, sizeof *occurs);
    for (const Grid *grid = schema.disjuncts; grid < schema.disjuncts + schema.disjunct_count; grid++)
        for (uint32_t at = 0; at < grid->size; at++)
            occurs[atom_of(defnf->grid_entries.items[grid->first + at])] = true;
    schema.first_demand = (ClauseId)defnf_clause_count(defnf);
    for (Atom atom = TRUE_ATOM + 1; atom < defnf->atoms.count; atom++) {
        context_poll(pool_context(defnf->pool));
        if (occurs[atom])
            defnf_add_clause(defnf, (Literal[]){positive(atom), negative(atom)}, 2);
    }
    schema.end_demand = (ClauseId)defnf_clause_count(defnf);
    vec_push(defnf->pool, &defnf->schemas, schema);
    pool_release(defnf->pool, occurs);
}

bool defnf_is_demand(const Defnf *defnf, ClauseId clause) {
    size_t low = 0;
    for (size_t high = defnf->schemas.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (defnf->schemas.items[middle].end_demand <= clause)
            low = middle + 1;
        else
            high = middle;
    }
    return low < defnf->schemas.count && defnf->schemas.items[low].first_demand <= clause;
}
