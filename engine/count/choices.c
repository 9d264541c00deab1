/* Counts the free choices, and gives the cells that stay their new domains. Values are renamed where that keeps the
 * count, so that problems which differ only in their values get one key. */
#include "engine/count/draft.h"

#include "core/context.h"

static void add_interval(Pool *pool, IntervalVec *values, __int128 low, __int128 high) {
    if (low <= high)
        vec_push(pool, values, (Interval){(int64_t)low, (int64_t)high});
}

/* Appends the values that are left, perhaps without those that a relevant equality names. */
static void list_values(const Draft *draft, NodeId id, bool only_unnamed, Pool *pool, IntervalVec *values) {
    const Residual *old = &draft->links->residual;
    const Interval *intervals = intervals_of(old, &old->nodes.items[id]);
    const Standing *range = &draft->valuation->standings.items[id];
    NodeId equals = range->first;
    for (uint32_t i = 0; i < old->nodes.items[id].interval_count; i++) {
        __int128 low = intervals[i].low > range->low ? intervals[i].low : range->low;
        int64_t high = intervals[i].high < range->high ? intervals[i].high : range->high;
        for (; equals <= range->last && old->nodes.items[equals].value <= high; equals++) {
            int64_t value = old->nodes.items[equals].value;
            if (draft->valuation->values.items[positive(equals)] < 0 || (only_unnamed && draft->roles.items[equals])) {
                add_interval(pool, values, low, (__int128)value - 1);
                low = (__int128)value + 1;
            }
        }
        add_interval(pool, values, low, high);
    }
}

static void narrow_domain(Draft *draft, NodeId id) {
    Residual *residual = &draft->residual;
    Node *cell = &residual->nodes.items[id];
    cell->start = (uint32_t)residual->intervals.count;
    list_values(draft, id, false, residual->pool, &residual->intervals);
    cell->interval_count = (uint32_t)residual->intervals.count - cell->start;
}

/* Where only equalities look at a cell, all that matters is how many other values it has. */
static void number_values(Draft *draft, NodeId id) {
    Node *cell = &draft->residual.nodes.items[id];
    int64_t last = (int64_t)(residual_domain_size(&draft->residual, cell) - 1), named = 0;
    for (uint32_t i = 1; i <= cell->equals_count; i++)
        if (draft->roles.items[id + i] & ROLE_RELEVANT)
            cell[i].value = named++;
    *intervals_of(&draft->residual, cell) = (Interval){0, cell->hidden && last > named ? named : last};
    cell->interval_count = 1;
}

static void shift_to_zero(Draft *draft, NodeId id, int64_t low) {
    Node *cell = &draft->residual.nodes.items[id];
    Interval *intervals = intervals_of(&draft->residual, cell);
    for (uint32_t i = 0; i < cell->interval_count; i++)
        intervals[i] = (Interval){intervals[i].low - low, intervals[i].high - low};
    for (uint32_t i = 1; i <= cell->equals_count; i++)
        cell[i].value -= low;
    uint32_t count;
    const Use *uses = uses_of(draft->links, id, &count);
    for (uint32_t i = 0; i < count; i++) {
        const Operand *term = &draft->links->residual.operands.items[uses[i].operand];
        if (draft->valuation->values.items[term->literal] > 0)
            draft->residual.nodes.items[uses[i].parent].wide_bound -= (__int128)term->weight * low;
    }
}

static void add_factor(Draft *draft, uint64_t factor) {
    uint64_t product;
    if (draft->factors.count && !__builtin_mul_overflow(vec_last(&draft->factors), factor, &product))
        vec_last(&draft->factors) = product;
    else
        vec_push(draft->residual.pool, &draft->factors, factor);
}

typedef enum Renaming { RENAME_NOTHING, RENAME_BY_NUMBER, RENAME_BY_SHIFT } Renaming;

static Renaming renaming_of(const Draft *draft, NodeId id) {
    const Standing *range = &draft->valuation->standings.items[id];
    uint8_t role = draft->roles.items[id];
    if ((uint64_t)range->high - (uint64_t)range->low > INT64_MAX || !tuning_of(draft->links)->count_renaming)
        return RENAME_NOTHING;
    if (role == ROLE_RELEVANT)
        return RENAME_BY_NUMBER;
    return role == (ROLE_RELEVANT | ROLE_SUMMED) && range->low ? RENAME_BY_SHIFT : RENAME_NOTHING;
}

static void rewrite_cell(Draft *draft, NodeId id) {
    Node *cell = &draft->residual.nodes.items[id];
    narrow_domain(draft, id);
    if (!(draft->roles.items[id] & ROLE_RELEVANT) && !cell->hidden)
        add_factor(draft, residual_domain_size(&draft->residual, cell));
    else if (renaming_of(draft, id) == RENAME_BY_NUMBER)
        number_values(draft, id);
    else if (renaming_of(draft, id) == RENAME_BY_SHIFT)
        shift_to_zero(draft, id, draft->valuation->standings.items[id].low);
}

bool draft_old_values(Draft *draft, NodeId id, Pool *pool, IntervalVec *values) {
    const Node *cell = &draft->links->residual.nodes.items[id];
    const Standing *range = &draft->valuation->standings.items[id];
    Renaming renaming = renaming_of(draft, id);
    values->count = 0;
    if (renaming == RENAME_BY_SHIFT) {
        add_interval(pool, values, range->low, range->high);
        return true;
    }
    for (uint32_t i = 1; renaming == RENAME_BY_NUMBER && i <= cell->equals_count; i++)
        if (draft->roles.items[id + i])
            add_interval(pool, values, cell[i].value, cell[i].value);
    list_values(draft, id, renaming == RENAME_BY_NUMBER, pool, values);
    __int128 next = 0;
    VEC_EACH (interval, values)
        next = interval->low == next ? (__int128)interval->high + 1 : INT64_MIN - (__int128)1;
    return renaming == RENAME_BY_NUMBER && next < 0;
}

/* Factors are merged as in a binary counter, so that operands of like size meet. */
static void multiply_factors(Draft *draft, mpz_ptr result) {
    Pool *pool = draft->residual.pool;
    size_t depth = 0;
    for (size_t i = 0; i < draft->factors.count; i++) {
        context_poll(pool_context(pool));
        if (depth == draft->products.count)
            vec_push(pool, &draft->products, big_new(pool));
        mpz_ptr *products = draft->products.items;
        mpz_set_ui(products[depth++], draft->factors.items[i]);
        for (size_t carry = i + 1; !(carry & 1); carry >>= 1, depth--)
            mpz_mul(products[depth - 2], products[depth - 2], products[depth - 1]);
    }
    while (depth)
        mpz_mul(result, result, draft->products.items[--depth]);
}

void draft_free_choices(Draft *draft, mpz_ptr choices) {
    const Node *nodes = draft->residual.nodes.items;
    size_t free_atoms = 0;
    draft->factors.count = 0;
    for (NodeId id = 1; id < draft->residual.nodes.count; id++) {
        if (nodes[id].kind == NODE_CELL) {
            context_poll(pool_context(draft->residual.pool));
            rewrite_cell(draft, id);
        } else if (nodes[id].kind == NODE_OPEN) {
            free_atoms += !nodes[id].hidden && !draft->roles.items[id] && !draft->valuation->values.items[positive(id)];
        }
    }
    multiply_factors(draft, choices);
    mpz_mul_2exp(choices, choices, free_atoms);
}
