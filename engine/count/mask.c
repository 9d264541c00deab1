#include "engine/count/mask.h"

#include "core/context.h"
#include "core/hash.h"

/* A mask is a zero, with which no packed residual starts, and the base's name. Then come its chunks in ascending order,
 * each followed by the leeways of its bounded rules. */
enum { HEADER_BYTES = 1 + sizeof(uint64_t) };

static void take_out(Masker *masker, NodeId vertex) {
    masker->left.items[vertex / WORD_BITS] &= ~vertex_bit(vertex);
}

/* Clears what the last branch has left behind. */
static void start_on_base(Masker *masker, const MaskBase *base, Plan plan) {
    VEC_EACH (literal, &masker->trail)
        masker->values.items[*literal] = masker->values.items[negate(*literal)] = 0;
    VEC_EACH (chunk, &masker->chunks)
        masker->left.items[chunk->word] = 0;
    masker->trail.count = masker->chunks.count = masker->free_atoms.count = 0;
    masker->visits = 0;
    masker->base = base;
    masker->plan = plan;
    if (masker->leeways.count >= base->vertex_count)
        return;
    vec_resize(masker->pool, &masker->left, base->word_count);
    vec_resize(masker->pool, &masker->flooded, base->word_count);
    vec_resize(masker->pool, &masker->values, 2 * (size_t)base->vertex_count);
    vec_resize(masker->pool, &masker->leeways, base->vertex_count);
    vec_reserve(masker->pool, &masker->chunks, base->word_count);
    vec_reserve(masker->pool, &masker->trail, base->vertex_count);
    vec_reserve(masker->pool, &masker->frontier, base->vertex_count + 1);
}

static Chunk bounded_rules(const MaskBase *base, Chunk chunk) {
    return (Chunk){chunk.bits & base->bounded[chunk.word], chunk.word};
}

void read_mask(Masker *masker, Part part, const uint8_t *bytes) {
    start_on_base(masker, part.base, part.plan);
    for (const uint8_t *at = bytes + part.start + HEADER_BYTES; at < bytes + part.start + part.length;) {
        Chunk chunk = masker->chunks.items[masker->chunks.count++] = *(const Chunk *)at;
        masker->left.items[chunk.word] = chunk.bits;
        at += sizeof chunk;
        EACH_VERTEX (rule, bounded_rules(part.base, chunk)) {
            memcpy(&masker->leeways.items[rule], at, sizeof(Leeway));
            at += sizeof(Leeway);
        }
    }
}

/* Takes the vertices out of `flooded`. They lie in the words of the chunks from `chunk` on, up to `last_word`. */
static Part write_mask(Masker *masker, const Chunk *chunk, uint32_t last_word, uint32_t size, Packed *packed) {
    const MaskBase *base = masker->base;
    Part part = {.start = packed->count, .base = base, .vertex_count = size, .plan = masker->plan};
    vec_push(masker->pool, packed, 0);
    vec_append(masker->pool, packed, (const uint8_t *)&base->name, sizeof base->name);
    for (const Chunk *end = masker->chunks.items + masker->chunks.count; chunk < end && chunk->word <= last_word;
         chunk++) {
        Chunk own = {masker->flooded.items[chunk->word], chunk->word};
        if (!own.bits)
            continue;
        masker->flooded.items[own.word] = 0;
        vec_append(masker->pool, packed, (const uint8_t *)&own, sizeof own);
        EACH_VERTEX (rule, bounded_rules(base, own))
            vec_append(masker->pool, packed, (const uint8_t *)&masker->leeways.items[rule], sizeof(Leeway));
    }
    part.length = packed->count - part.start;
    part.hash = hash_bytes(base->hash, packed->items + part.start + HEADER_BYTES, part.length - HEADER_BYTES);
    return part;
}

Part whole_mask(Masker *masker, const MaskBase *base, Plan plan, Packed *packed) {
    start_on_base(masker, base, plan);
    for (NodeId vertex = 1; vertex < base->vertex_count; vertex++) {
        masker->flooded.items[vertex / WORD_BITS] |= vertex_bit(vertex);
        const Node *node = &base->links.residual.nodes.items[vertex];
        masker->leeways.items[vertex] = (Leeway){(uint16_t)node->bound, (uint16_t)(node->size - node->bound)};
    }
    for (uint32_t word = 0; word < base->word_count; word++)
        masker->chunks.items[masker->chunks.count++].word = word;
    return write_mask(masker, masker->chunks.items, base->word_count, base->vertex_count - 1, packed);
}

NodeId first_in_mask(Part part, const uint8_t *bytes, const uint64_t *among) {
    for (const uint8_t *at = bytes + part.start + HEADER_BYTES; at < bytes + part.start + part.length;) {
        Chunk chunk = *(const Chunk *)at;
        if (chunk.bits & among[chunk.word])
            return lowest_vertex((Chunk){chunk.bits & among[chunk.word], chunk.word});
        at += sizeof chunk;
        EACH_VERTEX (rule, bounded_rules(part.base, chunk))
            at += sizeof(Leeway);
    }
    return NO_NODE;
}

/* False if the literal is false. An atom outside the mask is reached only by a binary clause that it has satisfied. */
static bool imply(Masker *masker, Literal literal) {
    if (is_left(masker, atom_of(literal))) {
        take_out(masker, atom_of(literal));
        masker->values.items[literal] = 1;
        masker->values.items[negate(literal)] = -1;
        masker->trail.items[masker->trail.count++] = literal;
    }
    return masker->values.items[literal] >= 0;
}

static bool has_two_left(const Masker *masker, NodeId rule) {
    const MaskBase *base = masker->base;
    bool has_one = false;
    for (uint32_t at = base->first_chunk[rule]; at < base->first_chunk[rule + 1]; at++) {
        uint64_t bits = base->neighbours[at].bits & masker->left.items[base->neighbours[at].word];
        if (bits & (bits - 1) || (bits && has_one))
            return true;
        has_one |= bits != 0;
    }
    return false;
}

/* These two follow when a literal of the rule has turned false. */
static bool weaken_clause(Masker *masker, NodeId id, const Operand *operands, uint32_t size) {
    if (has_two_left(masker, id))
        return true;
    take_out(masker, id);
    Literal last = NO_LITERAL;
    for (uint32_t at = 0; at < size; at++) {
        if (masker->values.items[operands[at].literal] > 0)
            return true;
        last = is_left(masker, atom_of(operands[at].literal)) ? operands[at].literal : last;
    }
    return last != NO_LITERAL && imply(masker, last);
}

static bool weaken_bounded(Masker *masker, NodeId id, const Operand *operands, uint32_t size) {
    Leeway *leeway = &masker->leeways.items[id];
    if (!leeway->slack--)
        return false;
    for (uint32_t at = 0; !leeway->slack && at < size; at++)
        imply(masker, operands[at].literal);
    return true;
}

static bool propagate_tie(Masker *masker, Literal literal, Tie tie) {
    NodeId other = atom_of(tie.other);
    if (is_atom_vertex(masker->base, other))
        return tie.own == literal || imply(masker, tie.other);
    if (!is_left(masker, other))
        return true;
    const Residual *residual = &masker->base->links.residual;
    const Node *rule = &residual->nodes.items[other];
    if (tie.own != literal)
        return (is_disjunction(rule) ? weaken_clause : weaken_bounded)(masker, other, operands_of(residual, rule),
                                                                       rule->size);
    if (is_disjunction(rule) || !--masker->leeways.items[other].need)
        take_out(masker, other);
    return true;
}

static bool propagate(Masker *masker) {
    for (size_t next = 0; next < masker->trail.count; next++) {
        Literal literal = masker->trail.items[next];
        EACH_TIE (tie, masker->base, atom_of(literal))
            if (!propagate_tie(masker, literal, *tie))
                return false;
    }
    return true;
}

/* Moves all that hangs together with the seed from `left` to `flooded`. Returns the last word that has some. */
static uint32_t flood(Masker *masker, Chunk seed) {
    const MaskBase *base = masker->base;
    uint64_t *left = masker->left.items, visits = 0;
    uint32_t last_word = 0;
    Chunk *end = masker->frontier.items;
    left[seed.word] ^= seed.bits;
    *end++ = seed;
    for (const Chunk *next = masker->frontier.items; next < end; next++) {
        masker->flooded.items[next->word] |= next->bits;
        last_word = next->word > last_word ? next->word : last_word;
        EACH_VERTEX (vertex, *next) {
            const Chunk *near = base->neighbours + base->first_chunk[vertex];
            for (const Chunk *last = base->neighbours + base->first_chunk[vertex + 1]; near < last; near++) {
                Chunk fresh = *end = (Chunk){near->bits & left[near->word], near->word};
                left[fresh.word] ^= fresh.bits;
                end += fresh.bits != 0;
            }
            visits++;
        }
    }
    masker->visits += visits;
    return last_word;
}

/* If a small part has no model, the largest needs no counting. */
static void put_largest_last(PartStack *stack, size_t first) {
    for (Part *part = stack->parts.items + first; part + 1 < stack->parts.items + stack->parts.count; part++) {
        Part larger = *part;
        if (larger.vertex_count > vec_last(&stack->parts).vertex_count) {
            *part = vec_last(&stack->parts);
            vec_last(&stack->parts) = larger;
        }
    }
}

static void push_masks(Masker *masker, PartStack *stack) {
    size_t first = stack->parts.count;
    VEC_EACH (chunk, &masker->chunks) {
        for (const uint64_t *left = &masker->left.items[chunk->word]; *left;) {
            context_poll(pool_context(masker->pool));
            Chunk seed = {*left & -*left, chunk->word};
            uint64_t before = masker->visits;
            uint32_t last_word = flood(masker, seed), size = (uint32_t)(masker->visits - before);
            if (size > 1) {
                vec_push(masker->pool, &stack->parts, write_mask(masker, chunk, last_word, size, &stack->bytes));
                continue;
            }
            masker->flooded.items[seed.word] = 0;
            if (seed.bits & masker->base->shown[seed.word])
                vec_push(masker->pool, &masker->free_atoms, lowest_vertex(seed));
        }
    }
    put_largest_last(stack, first);
}

static void waive_clause(Masker *masker, NodeId id, bool is_broken) {
    const Residual *residual = &masker->base->links.residual;
    const Node *clause = &residual->nodes.items[id];
    take_out(masker, id);
    for (uint32_t at = 0; is_broken && at < clause->size; at++)
        imply(masker, negate(operands_of(residual, clause)[at].literal));
}

bool branch_on_mask(Masker *masker, Part part, Decision decision, uint32_t branch, PartStack *stack) {
    read_mask(masker, part, stack->bytes.items);
    if (decision.kind == DECIDE_COMPLEMENT)
        waive_clause(masker, decision.node, branch);
    else
        imply(masker, positive(decision.node) + branch);
    bool is_consistent = propagate(masker);
    masker->visits += masker->trail.count;
    if (is_consistent)
        push_masks(masker, stack);
    return is_consistent;
}
