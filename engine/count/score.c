/* Where no order decomposes the residual, the search goes for what propagates most: the node that brings the most
 * rules close to forcing something, in both of its branches. */
#include "engine/count/decision.h"

enum { SUPPORT_SCORE = 8 };

static float urgency(int64_t distance) {
    static const float table[] = {1, 1, 0.25F, 0.08F, 0.03F, 0.015F, 0.008F};
    return distance < (int64_t)COUNT_OF(table) ? table[distance < 0 ? 0 : distance]
                                               : 0.3F / (float)(distance * distance);
}

static void score_rule(const Residual *residual, const Node *rule, float *scores) {
    const Operand *operands = operands_of(residual, rule);
    float share = rule->demand ? 1 : 0.25F;
    if (rule->weighted) {
        float unit = share / (float)rule->bound / (float)rule->size;
        for (uint32_t i = 0; i < rule->size; i++) {
            scores[operands[i].literal] += unit * (float)operands[i].weight;
            scores[negate(operands[i].literal)] += unit * (float)operands[i].weight;
        }
        return;
    }
    int64_t slack = rule->size - rule->bound;
    float if_false = rule->demand < 0 ? 0 : share * urgency(slack);
    float if_true = rule->demand > 0 ? 0 : share * urgency(rule->bound - 1);
    for (uint32_t i = 0; i < rule->size; i++) {
        scores[negate(operands[i].literal)] += if_false;
        scores[operands[i].literal] += if_true;
    }
}

static void score_linear(const Residual *residual, const Node *linear, float *scores) {
    const Operand *terms = operands_of(residual, linear);
    float share = urgency(linear->size - 1);
    for (uint32_t i = 0; i < linear->size; i++) {
        scores[terms[i].literal] += share;
        scores[negate(terms[i].literal)] += share;
        scores[positive(terms[i].cell)] += share;
    }
}

/* What can support a loop from outside extends the justification that has been begun. */
static void score_supports(const Links *links, float *scores) {
    VEC_EACH (member, &links->loops.members) {
        const Node *rule = &links->residual.nodes.items[*member];
        const Operand *operands = operands_of(&links->residual, rule);
        for (uint32_t i = 0; is_disjunction(rule) && i < rule->size; i++)
            scores[operands[i].literal] += SUPPORT_SCORE;
    }
}

static float atom_merit(const float *scores, NodeId id) {
    return (scores[positive(id)] + 1) * (scores[negative(id)] + 1);
}

/* The fewer values a cell has, the sooner it fails. */
static float cell_merit(const Residual *residual, const float *scores, NodeId id) {
    const Node *cell = &residual->nodes.items[id];
    float total = 0.1F + scores[positive(id)] * 2, size = (float)residual_domain_size(residual, cell);
    for (uint32_t i = 1; i <= cell->equals_count; i++)
        total += scores[positive(id + i)] + scores[negative(id + i)];
    float mean = total / size;
    return (1 + 2 * mean / size) * (1 + 2 * mean / size);
}

static float *score_nodes(Decider *decider) {
    const Residual *residual = &decider->links->residual;
    decider->scores.count = 0;
    vec_resize(residual->pool, &decider->scores, 2 * residual->nodes.count);
    float *scores = decider->scores.items;
    VEC_EACH (node, &residual->nodes) {
        if (node->kind == NODE_RULE)
            score_rule(residual, node, scores);
        else if (node->kind == NODE_LINEAR)
            score_linear(residual, node, scores);
    }
    return scores;
}

NodeId best_scoring_atom(Decider *decider) {
    const Residual *residual = &decider->links->residual;
    const Node *nodes = residual->nodes.items;
    const float *scores = score_nodes(decider);
    NodeId best = 1;
    for (NodeId id = 2; id < residual->nodes.count && nodes[id].kind == NODE_OPEN; id++)
        if (nodes[id].hidden == nodes[best].hidden ? atom_merit(scores, id) > atom_merit(scores, best)
                                                   : nodes[best].hidden)
            best = id;
    return best;
}

NodeId best_scoring_node(Decider *decider) {
    const Links *links = decider->links;
    const Residual *residual = &links->residual;
    float *scores = score_nodes(decider);
    score_supports(links, scores);
    NodeId best = NO_NODE;
    float best_merit = -1;
    for (NodeId id = 1; id < residual->nodes.count; id++) {
        const Node *node = &residual->nodes.items[id];
        if (node->demand || node->kind == NODE_EQUALS)
            continue;
        float merit = node->kind == NODE_CELL ? cell_merit(residual, scores, id) : atom_merit(scores, id);
        if (merit > best_merit && is_decidable(links, id)) {
            best = id;
            best_merit = merit;
        }
    }
    return best;
}
