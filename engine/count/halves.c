/* Sums over things that nothing else connects, as in "exactly one of them". Deciding the things one by one would
 * rewrite the rest each time. A branch for each share that one half of them has in the sum leaves two parts of half the
 * size, whose few states the cache holds. */
#include "engine/count/decision.h"

#include "core/context.h"

/* There is a branch for each share, so the sums must be settled by far fewer of their operands than they have. */
enum { OPERANDS_PER_SHARE = 16, LEAST_HALVED = 32 };

typedef struct Halving {
    Pool *pool;
    Links *links;
    const Operand *operands; /* of the widest rule */
    uint32_t size;
    int64_t total;
    IndexVec sums;  /* the rules over just these atoms and weights */
    Literal flip;   /* a share counts the operands, or with 1 their negations */
    int64_t enough; /* the least share that settles every sum */
    bool *is_first; /* by position among the operands */
} Halving;

static NodeId widest_rule(const Residual *residual) {
    const Node *nodes = residual->nodes.items;
    NodeId widest = 0;
    for (NodeId id = 1; id < residual->nodes.count; id++)
        if (nodes[id].size > nodes[widest].size && nodes[id].kind == NODE_RULE)
            widest = id;
    return widest;
}

/* 1 if the rule has the negations of the operands. */
static Literal sign_of(const Halving *halving, const Node *rule) {
    return operands_of(&halving->links->residual, rule)->literal ^ halving->operands->literal;
}

static bool is_same_sum(const Halving *halving, NodeId id) {
    const Node *rule = &halving->links->residual.nodes.items[id];
    if (rule->kind != NODE_RULE || rule->size != halving->size || halving->links->loops.loop.items[id])
        return false;
    const Operand *operands = operands_of(&halving->links->residual, rule);
    for (uint32_t at = 0; at < rule->size; at++)
        if ((operands[at].literal ^ halving->operands[at].literal) != sign_of(halving, rule) ||
            operands[at].weight != halving->operands[at].weight)
            return false;
    return true;
}

static void find_sums(Halving *halving) {
    int64_t enough[2] = {1, 1};
    uint32_t count;
    const Use *uses = uses_of(halving->links, atom_of(halving->operands->literal), &count);
    for (uint32_t at = 0; at < halving->size; at++)
        halving->total += halving->operands[at].weight;
    for (const Use *use = uses; use < uses + count; use++) {
        const Node *rule = &halving->links->residual.nodes.items[use->parent];
        if (use->operand != rule->start || !is_same_sum(halving, use->parent))
            continue;
        vec_push(halving->pool, &halving->sums, use->parent);
        for (Literal flip = 0; flip < 2; flip++) {
            int64_t own = flip == sign_of(halving, rule) ? rule->bound : halving->total - rule->bound + 1;
            enough[flip] = own > enough[flip] ? own : enough[flip];
        }
    }
    halving->flip = enough[1] < enough[0];
    halving->enough = enough[halving->flip];
}

/* Binomial coefficients do better. */
static bool is_mostly_symmetric(const Halving *halving, Decider *decider) {
    NodeId atom = atom_of(halving->operands[halving->size / 2].literal);
    if (halving->links->residual.nodes.items[atom].kind != NODE_OPEN)
        return false;
    find_symmetric(decider, atom);
    return decider->symmetric.count > halving->size / 2;
}

/* What stays connected without the sums goes to one side. False if that leaves a side with too little. */
static bool choose_first_half(Halving *halving) {
    IndexVec sizes = {0};
    const uint32_t *pieces = find_pieces(halving->pool, halving->links, &halving->sums, &sizes);
    uint32_t *held = POOL_ARRAY(halving->pool, uint32_t, sizes.count), taken = 0;
    bool *is_taken = POOL_ARRAY(halving->pool, bool, sizes.count);
    for (uint32_t at = 0; at < halving->size; at++)
        held[pieces[atom_of(halving->operands[at].literal)]]++;
    for (size_t piece = 0; piece < sizes.count; piece++) {
        is_taken[piece] = taken + held[piece] <= halving->size / 2;
        taken += is_taken[piece] ? held[piece] : 0;
    }
    for (uint32_t at = 0; at < halving->size; at++)
        halving->is_first[at] = is_taken[pieces[atom_of(halving->operands[at].literal)]];
    return taken >= halving->size / 4;
}

/* Gives the weight of the half. */
static int64_t add_half(const Halving *halving, bool first, Literal flip) {
    Residual *residual = &halving->links->residual;
    int64_t weight = 0;
    for (uint32_t at = 0; at < halving->size; at++) {
        Operand operand = halving->operands[at];
        if (halving->is_first[at] == first) {
            vec_push(residual->pool, &residual->operands, (Operand){operand.literal ^ flip, 0, operand.weight});
            weight += operand.weight;
        }
    }
    return weight;
}

/* New nodes count the first half's share in unary, and take its place in each sum. */
static void count_first_half(const Halving *halving) {
    Residual *residual = &halving->links->residual;
    NodeId first_digit = (NodeId)residual->nodes.count;
    Node digit = {.kind = NODE_RULE, .start = (uint32_t)residual->operands.count};
    int64_t weight = add_half(halving, true, halving->flip);
    digit.size = (uint32_t)residual->operands.count - digit.start;
    digit.weighted = weight != digit.size;
    for (digit.bound = 1; digit.bound <= halving->enough; digit.bound++)
        vec_push(residual->pool, &residual->nodes, digit);
    VEC_EACH (id, &halving->sums) {
        Node *sum = &residual->nodes.items[*id];
        Literal sign = sign_of(halving, sum), opposite = sign ^ halving->flip;
        sum->start = (uint32_t)residual->operands.count;
        add_half(halving, false, sign);
        for (NodeId at = first_digit; at < residual->nodes.count; at++)
            vec_push(residual->pool, &residual->operands, (Operand){positive(at) ^ opposite, 0, 1});
        sum->size = (uint32_t)residual->operands.count - sum->start;
        sum->bound += opposite ? halving->enough - weight : 0;
    }
}

bool halve_sums(Links *links, Decider *decider, Packed *packed, Decision *decision) {
    Residual *residual = &links->residual;
    NodeId widest = widest_rule(residual);
    const Node *rule = &residual->nodes.items[widest];
    if (rule->size < LEAST_HALVED || !tuning_of(links)->count_halving || links->loops.loop.items[widest] ||
        !splits_models(links, widest))
        return false;
    Pool *pool = pool_new(residual->pool);
    Halving halving = {pool, links, pool_copy(pool, operands_of(residual, rule), rule->size, sizeof(Operand)),
                       rule->size, .is_first = POOL_ARRAY(pool, bool, rule->size)};
    find_sums(&halving);
    bool pays = halving.enough <= 2 + halving.size / OPERANDS_PER_SHARE && !is_mostly_symmetric(&halving, decider) &&
                choose_first_half(&halving);
    if (pays) {
        *decision = (Decision){DECIDE_SHARE, (NodeId)residual->nodes.count, halving.enough};
        count_first_half(&halving);
        residual_pack_all(residual, residual->pool, packed);
    }
    pool_free(pool);
    return pays;
}

/* The digits next to the share imply the others, which so need no rule in what is left. */
uint32_t enter_share(Decision decision, uint32_t share, Valuation *valuation) {
    for (uint32_t digit = 0; digit < decision.split; digit++) {
        Literal literal = positive(decision.node + digit) + (digit >= share);
        (digit == share || digit + 1 == share ? valuation_demand : valuation_derive)(valuation, literal);
    }
    return share < decision.split ? share + 1 : NO_BRANCH;
}
