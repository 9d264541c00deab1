/* The values that two ascending lists share, in time near that of the shorter one: what keeps a cyclic join from
 * costing more than its matches allow. A list that stays while the other changes is marked in an array. */
#include "grounder/eval/step.h"

enum { IMBALANCE = 8 };

static uint32_t length_of(RowGroup group) {
    return group.end - group.begin;
}

static bool is_same(RowGroup left, RowGroup right) {
    return left.begin == right.begin && left.end == right.end;
}

static const Value *value_at(const Side *side, uint64_t row) {
    return side->probe.index->values + row * side->probe.rows->table.width + side->column;
}

static void set_marks(Intersection *both, uint8_t mark) {
    for (uint32_t row = both->marked.begin; row < both->marked.end; row++) {
        uint64_t position = scale_position(both->scale, *value_at(&both->sides[both->marker], row));
        if (position != NO_POSITION)
            both->marks[position] = mark;
    }
}

/* Marks a side once the searches that it has cost would have paid for that. */
static void consider_marking(Intersection *both) {
    if (is_same(both->marked, both->sides[both->marker].group))
        return;
    int steadier = both->sides[1].work > both->sides[0].work;
    const Side *side = &both->sides[steadier];
    if (length_of(side->group) > IMBALANCE * side->work)
        return;
    set_marks(both, 0);
    both->marker = steadier;
    both->marked = side->group;
    set_marks(both, 1);
}

void intersection_open(Step *step, Value *binding) {
    Intersection *both = step->intersection;
    RowGroup groups[2];
    for (int at = 0; at < 2; at++)
        groups[at] = probe_find(&both->sides[at].probe, binding);
    both->walked = length_of(groups[1]) < length_of(groups[0]);
    uint32_t shorter = length_of(groups[both->walked]);
    for (int at = 0; at < 2; at++) {
        Side *side = &both->sides[at];
        side->work = is_same(side->group, groups[at]) ? side->work + shorter : 0;
        side->group = groups[at];
    }
    both->use_marks = false;
    if (both->marks && shorter) {
        consider_marking(both);
        both->use_marks = is_same(both->marked, groups[both->marker]) &&
                          length_of(groups[!both->marker]) / IMBALANCE <= length_of(both->marked);
    }
    if (both->use_marks)
        both->walked = !both->marker;
    step->at = groups[both->walked].begin;
    step->end = groups[both->walked].end;
}

static bool has_value(const Side *side, Value value) {
    uint32_t low = side->group.begin, high = side->group.end;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        Value found = *value_at(side, middle);
        if (found == value)
            return true;
        if (value_compare(found, value) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return false;
}

const Value *intersection_next(Step *step) {
    enum { STRIDE = 256 }; /* rows between two ticks */
    const Intersection *both = step->intersection;
    const Side *side = &both->sides[both->walked];
    uint32_t width = side->probe.rows->table.width;
    uint64_t row = step->at, end = step->end - row > STRIDE ? row + STRIDE : step->end;
    for (const Value *value = value_at(side, row); row < end; value += width) {
        row++;
        uint64_t position = both->use_marks ? scale_position(both->scale, *value) : NO_POSITION;
        if (both->use_marks ? position != NO_POSITION && both->marks[position]
                            : has_value(&both->sides[!both->walked], *value)) {
            step->at = row;
            return value;
        }
    }
    step->at = row;
    return NULL;
}
