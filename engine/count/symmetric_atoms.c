/* Open atoms with the same uses are interchangeable: only how many of them are true matters, and often only in which
 * range that number lies. One branch stands for a range, and counts as often as it can be chosen. */
#include "engine/count/decision.h"

#include "core/context.h"

static bool same_uses(const Links *links, NodeId first, NodeId second) {
    uint32_t count, other_count;
    const Use *uses = uses_of(links, first, &count), *others = uses_of(links, second, &other_count);
    const Node *nodes = links->residual.nodes.items;
    if (count != other_count || nodes[second].kind != NODE_OPEN || nodes[first].hidden != nodes[second].hidden)
        return false;
    for (uint32_t i = 0; i < count; i++) {
        const Operand *one = &links->residual.operands.items[uses[i].operand];
        const Operand *other = &links->residual.operands.items[others[i].operand];
        if (uses[i].parent != others[i].parent || nodes[uses[i].parent].kind != NODE_RULE ||
            one->weight != other->weight || is_negative(one->literal) != is_negative(other->literal))
            return false;
    }
    return true;
}

void find_symmetric(Decider *decider, NodeId atom) {
    const Residual *residual = &decider->links->residual;
    uint32_t count;
    const Use *uses = uses_of(decider->links, atom, &count);
    const Node *parent = &residual->nodes.items[uses[0].parent];
    decider->symmetric.count = 0;
    for (uint32_t i = 0; i < parent->size; i++) {
        NodeId other = atom_of(operands_of(residual, parent)[i].literal);
        if (same_uses(decider->links, atom, other))
            vec_push(residual->pool, &decider->symmetric, other);
    }
}

/* The least number of true symmetric atoms above `from` at which this use can tell the difference. */
static int64_t next_difference(const Decider *decider, Use use, int64_t from) {
    const Residual *residual = &decider->links->residual;
    const Node *rule = &residual->nodes.items[use.parent];
    const Operand *own = &residual->operands.items[use.operand];
    int64_t symmetric = (int64_t)decider->symmetric.count, others = -symmetric * own->weight;
    for (uint32_t i = 0; i < rule->size; i++)
        others += operands_of(residual, rule)[i].weight;
    /* With fewer than `possible` of their literals true the rule is false, and from `enough` on it is true. */
    int64_t possible = rule->bound > others ? (rule->bound - others - 1) / own->weight + 1 : 0;
    int64_t enough = (rule->bound - 1) / own->weight + 1;
    if (!is_negative(own->literal))
        return from < possible ? possible : from < enough ? from + 1 : INT64_MAX;
    int64_t held = symmetric - from;
    return held >= enough ? symmetric - enough + 1 : held >= possible ? from + 1 : INT64_MAX;
}

static void add_binomials(Decider *decider, uint32_t from, uint32_t to, mpz_ptr sum) {
    Pool *pool = decider->links->residual.pool;
    size_t symmetric = decider->symmetric.count;
    if (!decider->binomial)
        decider->binomial = big_new(pool);
    for (uint32_t chosen = from; chosen < to; chosen++) {
        context_poll(pool_context(pool));
        if (chosen == from) {
            mpz_bin_uiui(decider->binomial, symmetric, chosen);
        } else {
            mpz_mul_ui(decider->binomial, decider->binomial, symmetric - chosen + 1);
            mpz_divexact_ui(decider->binomial, decider->binomial, chosen);
        }
        mpz_add(sum, sum, decider->binomial);
    }
}

void count_selections(Decider *decider, uint32_t from, uint32_t to, mpz_ptr result) {
    uint32_t symmetric = (uint32_t)decider->symmetric.count;
    mpz_set_ui(result, 0);
    if (to - from <= symmetric / 2 + 1) {
        add_binomials(decider, from, to, result);
        return;
    }
    mpz_setbit(result, symmetric);
    mpz_neg(result, result);
    add_binomials(decider, 0, from, result);
    add_binomials(decider, to, symmetric + 1, result);
    mpz_neg(result, result);
}

uint32_t enter_symmetric(Decider *decider, NodeId atom, uint32_t true_count, Valuation *valuation, mpz_ptr weight) {
    find_symmetric(decider, atom);
    uint32_t count;
    const Use *uses = uses_of(decider->links, atom, &count);
    int64_t end = (int64_t)decider->symmetric.count + 1;
    for (uint32_t i = 0; i < count; i++) {
        int64_t next = next_difference(decider, uses[i], true_count);
        end = next < end ? next : end;
    }
    for (uint32_t i = 0; i < decider->symmetric.count; i++)
        valuation_demand(valuation, positive(decider->symmetric.items[i]) + (i >= true_count));
    if (!decider->links->residual.nodes.items[atom].hidden)
        count_selections(decider, true_count, (uint32_t)end, weight);
    return (size_t)end > decider->symmetric.count ? NO_BRANCH : (uint32_t)end;
}
