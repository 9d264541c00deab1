#include "engine/count/residual.h"

#include "core/context.h"

/* Numbers are packed seven bits to a byte, and nodes are named by their distance, which is mostly small. */
enum { NODE_BYTES = 40, OPERAND_BYTES = 20, INTERVAL_BYTES = 20 };
enum { KIND_MASK = 7, DEMAND_SHIFT = 3, FLAG = 1 << 5 };

void residual_clear(Residual *residual) {
    residual->nodes.count = residual->operands.count = residual->intervals.count = 0;
    vec_push(residual->pool, &residual->nodes, (Node){.kind = NODE_RULE});
    vec_reserve(residual->pool, &residual->operands, 1);
}

uint64_t residual_domain_size(const Residual *residual, const Node *cell) {
    const Interval *intervals = intervals_of(residual, cell);
    uint64_t size = 0;
    for (uint32_t i = 0; i < cell->interval_count; i++)
        size += (uint64_t)intervals[i].high - (uint64_t)intervals[i].low + 1;
    return size;
}

static inline uint8_t *put(uint8_t *at, uint64_t number) {
    for (; number > 127; number >>= 7)
        *at++ = (uint8_t)(number | 128);
    *at = (uint8_t)number;
    return at + 1;
}

static inline uint8_t *put_signed(uint8_t *at, int64_t number) {
    return put(at, ((uint64_t)number << 1) ^ (uint64_t)(number >> 63));
}

static inline uint64_t get(const uint8_t **at) {
    uint64_t byte = *(*at)++, number = byte & 127;
    for (unsigned shift = 7; byte > 127; shift += 7) {
        byte = *(*at)++;
        number |= (byte & 127) << shift;
    }
    return number;
}

static inline int64_t get_signed(const uint8_t **at) {
    uint64_t number = get(at);
    return (int64_t)(number >> 1) ^ -(int64_t)(number & 1);
}

static inline Literal placed(const NodeId *place, Literal literal) {
    return positive(place[atom_of(literal)]) + is_negative(literal);
}

static uint8_t *pack_rule(uint8_t *at, const Node *node, const Operand *operands, const NodeId *place, NodeId own) {
    at = put_signed(put(at, node->size), node->bound);
    int64_t previous = positive(own);
    for (uint32_t i = 0; i < node->size; i++) {
        int64_t literal = placed(place, operands[i].literal);
        at = put_signed(at, literal - previous);
        previous = literal;
        if (node->weighted)
            at = put(at, (uint64_t)operands[i].weight);
    }
    return at;
}

static uint8_t *pack_linear(uint8_t *at, const Node *node, const Operand *operands, const NodeId *place) {
    int64_t low = (int64_t)node->wide_bound;
    at = put_signed(put_signed(put(at, node->size), low), (int64_t)((node->wide_bound - low) >> 64));
    for (uint32_t i = 0; i < node->size; i++)
        at = put_signed(put(put(at, placed(place, operands[i].literal)), place[operands[i].cell]), operands[i].weight);
    return at;
}

static uint8_t *pack_cell(uint8_t *at, const Node *node, const Interval *intervals) {
    at = put(at, node->interval_count);
    for (uint32_t i = 0; i < node->interval_count; i++)
        at = put_signed(put_signed(at, intervals[i].low), intervals[i].high);
    return at;
}

void residual_pack(const Residual *residual, const NodeId *list, size_t count, const NodeId *place, Pool *pool,
                   Packed *packed) {
    Context *context = pool_context(pool);
    size_t operand_count = 0, interval_count = 0;
    for (size_t i = 0; i < count; i++) {
        const Node *node = &residual->nodes.items[list[i]];
        operand_count += node->size;
        interval_count += node->kind == NODE_CELL ? node->interval_count : 0;
    }
    vec_reserve(pool, packed, packed->count + NODE_BYTES);
    packed->count = put(put(put(packed->items + packed->count, count), operand_count), interval_count) - packed->items;
    for (size_t i = 0; i < count; i++) {
        context_poll(context);
        const Node *node = &residual->nodes.items[list[i]];
        size_t most = node->kind == NODE_CELL ? (size_t)node->interval_count * INTERVAL_BYTES
                                              : (size_t)node->size * OPERAND_BYTES;
        vec_reserve(pool, packed, packed->count + NODE_BYTES + most);
        uint8_t *at = packed->items + packed->count;
        *at++ =
            (uint8_t)(node->kind | (node->demand + 1) << DEMAND_SHIFT | (node->hidden || node->weighted ? FLAG : 0));
        if (node->kind == NODE_RULE)
            at = pack_rule(at, node, operands_of(residual, node), place, (NodeId)i + 1);
        else if (node->kind == NODE_EQUALS)
            at = put_signed(at, node->value);
        else if (node->kind == NODE_CELL)
            at = pack_cell(at, node, intervals_of(residual, node));
        else if (node->kind == NODE_LINEAR)
            at = pack_linear(at, node, operands_of(residual, node), place);
        packed->count = at - packed->items;
    }
}

void residual_pack_in_order(const Residual *residual, const IndexVec *order, Pool *pool, Packed *packed) {
    NodeId *place = pool_block(pool, residual->nodes.count, sizeof *place);
    for (uint32_t at = 0; at < order->count; at++)
        place[order->items[at]] = at + 1;
    residual_pack(residual, order->items, order->count, place, pool, packed);
    pool_release(pool, place);
}

void residual_pack_all(const Residual *residual, Pool *pool, Packed *packed) {
    NodeId *identity = pool_block(pool, residual->nodes.count + 1, sizeof *identity);
    for (NodeId id = 0; id < residual->nodes.count; id++)
        identity[id] = id;
    residual_pack(residual, identity + 1, residual->nodes.count - 1, identity, pool, packed);
    pool_release(pool, identity);
}

size_t residual_node_count(const uint8_t *packed) {
    return get(&packed);
}

static const uint8_t *unpack_rule(const uint8_t *at, Node *node, Operand *operands, NodeId own) {
    uint32_t size = node->size = (uint32_t)get(&at);
    node->bound = get_signed(&at);
    bool weighted = node->weighted;
    int64_t literal = positive(own);
    for (uint32_t i = 0; i < size; i++) {
        literal += get_signed(&at);
        operands[i] = (Operand){(Literal)literal, 0, weighted ? (int64_t)get(&at) : 1};
    }
    return at;
}

static const uint8_t *unpack_linear(const uint8_t *at, Node *node, Operand *operands) {
    node->size = (uint32_t)get(&at);
    node->wide_bound = get_signed(&at);
    node->wide_bound += get_signed(&at) * ((__int128)1 << 64);
    for (uint32_t i = 0; i < node->size; i++) {
        operands[i].literal = (Literal)get(&at);
        operands[i].cell = (NodeId)get(&at);
        operands[i].weight = get_signed(&at);
    }
    return at;
}

static const uint8_t *unpack_cell(const uint8_t *at, Node *node, Interval *intervals) {
    node->interval_count = (uint32_t)get(&at);
    for (uint32_t i = 0; i < node->interval_count; i++) {
        intervals[i].low = get_signed(&at);
        intervals[i].high = get_signed(&at);
    }
    return at;
}

void residual_unpack(Residual *residual, const uint8_t *at) {
    Context *context = pool_context(residual->pool);
    residual_clear(residual);
    size_t count = get(&at) + 1, operand_count = get(&at), interval_count = get(&at);
    vec_reserve(residual->pool, &residual->nodes, count);
    vec_reserve(residual->pool, &residual->operands, operand_count);
    vec_reserve(residual->pool, &residual->intervals, interval_count);
    uint32_t operand = 0, interval = 0;
    NodeId cell = 0;
    for (NodeId id = 1; id < count; id++) {
        context_poll(context);
        Node *node = &residual->nodes.items[id];
        uint8_t head = *at++;
        *node = (Node){.kind = head & KIND_MASK, .demand = (int8_t)((head >> DEMAND_SHIFT & 3) - 1), .start = operand};
        *(node->kind == NODE_RULE ? &node->weighted : &node->hidden) = head & FLAG;
        if (node->kind == NODE_RULE) {
            at = unpack_rule(at, node, operands_of(residual, node), id);
        } else if (node->kind == NODE_EQUALS) {
            node->value = get_signed(&at);
            node->start = cell;
            residual->nodes.items[cell].equals_count++;
        } else if (node->kind == NODE_CELL) {
            cell = id;
            node->start = interval;
            at = unpack_cell(at, node, intervals_of(residual, node));
            interval += node->interval_count;
        } else if (node->kind == NODE_LINEAR) {
            at = unpack_linear(at, node, operands_of(residual, node));
        }
        operand += node->size;
    }
    residual->nodes.count = count;
    residual->operands.count = operand_count;
    residual->intervals.count = interval_count;
}
