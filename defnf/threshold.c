/* Counts in unary, by sorting networks: one count for each bit of the weights, which carries half of itself into the
 * next. The recursion halves its input, so it is shallow. */
#include "defnf/threshold.h"

#include "core/context.h"

/* Every `stride`th literal. Sorted, its literal i says that the count is more than i. */
typedef struct Wires {
    const Literal *first;
    size_t count, stride;
} Wires;

typedef struct Network {
    Defnf *defnf;
    Pool *pool;
} Network;

static Literal wire(Wires wires, size_t position) {
    return position < wires.count ? wires.first[position * wires.stride] : LITERAL_FALSE;
}

static Wires every_other(Wires wires, size_t start) {
    if (wires.count <= start)
        return (Wires){0};
    return (Wires){wires.first + start * wires.stride, (wires.count - start + 1) / 2, 2 * wires.stride};
}

static Literal gate(Network *network, bool conjunction, Literal left, Literal right) {
    context_poll(pool_context(network->pool));
    return (conjunction ? defnf_and : defnf_or)(network->defnf, (Literal[]){left, right}, 2);
}

/* Batcher's odd-even merge, with at most `most` outputs. */
static Wires merge(Network *network, Wires left, Wires right, size_t most) {
    left.count = left.count < most ? left.count : most;
    right.count = right.count < most ? right.count : most;
    if (!left.count || !right.count)
        return left.count ? left : right;
    size_t count = left.count + right.count < most ? left.count + right.count : most;
    Literal *merged = POOL_ARRAY(network->pool, Literal, count);
    if (left.count == 1 && right.count == 1) {
        for (size_t i = 0; i < count; i++)
            merged[i] = gate(network, i, wire(left, 0), wire(right, 0));
        return (Wires){merged, count, 1};
    }
    Wires even = merge(network, every_other(left, 0), every_other(right, 0), count / 2 + 1);
    Wires odd = merge(network, every_other(left, 1), every_other(right, 1), count / 2);
    merged[0] = wire(even, 0);
    for (size_t i = 1; i < count; i++)
        merged[i] = gate(network, i % 2 == 0, wire(even, (i + 1) / 2), wire(odd, (i - 1) / 2));
    return (Wires){merged, count, 1};
}

static Wires sort(Network *network, const Literal *literals, size_t count, size_t most) {
    if (count <= 1)
        return (Wires){literals, count, 1};
    Wires left = sort(network, literals, count / 2, most);
    return merge(network, left, sort(network, literals + count / 2, count - count / 2, most), most);
}

Literal threshold_circuit(Defnf *defnf, const Addend *addends, size_t count, __int128_t bound) {
    if (bound <= 0)
        return LITERAL_TRUE;
    int top = 0;
    for (size_t i = 0; i < count; i++)
        while (addends[i].weight >> top > 1)
            top++;
    /* A constant rounds the bound up to a multiple of the top bit, so that the last count alone decides. */
    __int128_t wanted = ((bound - 1) >> top) + 1, padding = (wanted << top) - bound;
    size_t beyond_any = 2 * count + 3;
    Network network = {defnf, pool_new(defnf->pool)};
    Wires total = {0};
    for (int bit = 0; bit <= top; bit++) {
        Literal *literals = POOL_ARRAY(network.pool, Literal, count + 1);
        size_t size = 0, most = wanted << (top - bit) < beyond_any ? (size_t)(wanted << (top - bit)) : beyond_any;
        if (padding >> bit & 1)
            literals[size++] = LITERAL_TRUE;
        for (size_t i = 0; i < count; i++)
            if (addends[i].weight >> bit & 1)
                literals[size++] = addends[i].literal;
        total = merge(&network, sort(&network, literals, size, most), every_other(total, 1), most);
    }
    Literal reached = wanted <= total.count ? wire(total, (size_t)wanted - 1) : LITERAL_FALSE;
    pool_free(network.pool);
    return reached;
}
