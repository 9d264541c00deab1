/* Taking on a part of a count, and giving one away. */
#include "engine/count/search.h"

#include "core/hash.h"

/* Whether the frame at `level` is still in the given branch, so that its parts are still on the stack. */
static bool is_in_branch(const CountSearch *search, size_t level, uint32_t branch) {
    const CountFrame *frame = &search->frames.items[level];
    return level < search->depth && frame->in_branch && frame->branch == branch;
}

static bool retrace_step(CountSearch *search, size_t level, uint32_t branch, uint32_t position) {
    CountFrame *frame = &search->frames.items[level];
    if (!is_in_branch(search, level, branch)) {
        frame->next_branch = branch;
        start_count_branch(search, frame);
    }
    frame->next_part = frame->first_part + position;
    return frame->next_part < frame->part_end;
}

static uint64_t seal_of(const CountSearch *search, const CountFrame *frame) {
    Decision decision = frame->decision;
    Part work = frame->work;
    uint64_t seal =
        hash_step(work.base ? work.hash : hash_bytes(0, search->stack.bytes.items + work.start, work.length),
                  (uint64_t)decision.node << 16 | decision.kind << 8 | work.plan);
    return hash_step(seal, (uint64_t)decision.split);
}

bool count_search_start(CountSearch *search, const uint32_t *cube, size_t length) {
    if (length <= SEAL_WORDS)
        return false;
    uint64_t seal = (uint64_t)cube[1] << 32 | cube[0];
    cube += SEAL_WORDS;
    length -= SEAL_WORDS;
    size_t last = (length - 1) / 2, kept = 0;
    while (kept < last && is_in_branch(search, kept, cube[2 * kept]) &&
           search->frames.items[kept].next_part == search->frames.items[kept].first_part + cube[2 * kept + 1] + 1)
        kept++;
    while (search->depth > kept + 1)
        pop_count_frame(search);
    if (!search->depth)
        push_count_frame(search, search->theory);
    for (size_t level = search->depth - 1; level < last; level++) {
        if (!retrace_step(search, level, cube[2 * level], cube[2 * level + 1]))
            return false;
        Part part = search->stack.parts.items[top_frame(search)->next_part++];
        push_count_frame(search, part);
    }
    CountFrame *frame = top_frame(search);
    frame->reversed = length % 2 && cube[length - 1] == FIRST_BRANCH_ALONE;
    if ((last || length > 1) && seal != (seal_of(search, frame) ^ frame->reversed))
        return false;
    search->base = last;
    frame->whole = last && length % 2 && !cube[length - 1];
    mpz_set_si(frame->sum, 0);
    if (length % 2) {
        frame->in_branch = false;
        frame->next_branch = frame->reversed ? 0 : cube[length - 1];
        return true;
    }
    bool found = retrace_step(search, last, cube[length - 2], cube[length - 1]);
    mpz_set_si(frame->product, 1);
    frame->next_branch = NO_BRANCH;
    return found;
}

static void write_path(const CountSearch *search, size_t sealed, size_t levels, Pool *pool, IndexVec *cube) {
    uint64_t seal = seal_of(search, &search->frames.items[sealed]);
    vec_push(pool, cube, (uint32_t)seal);
    vec_push(pool, cube, (uint32_t)(seal >> 32));
    for (const CountFrame *frame = search->frames.items; frame < search->frames.items + levels; frame++) {
        vec_push(pool, cube, frame->branch);
        vec_push(pool, cube, (uint32_t)(frame->next_part - frame->first_part - 1));
    }
}

/* Frames that have nothing left to give are folded into the sum and the factor. */
bool count_search_split(CountSearch *search, Pool *pool, CountSplit *split) {
    mpz_set_si(split->sum, 0);
    mpz_set_si(split->factor, 1);
    split->later_branches.count = split->later_parts.count = split->kept.count = 0;
    for (size_t level = search->base; level + 1 < search->depth; level++) {
        CountFrame *frame = &search->frames.items[level];
        if (frame->only_existence)
            return false;
        mpz_set(search->result, frame->sum);
        mpz_mul(search->result, search->result, split->factor);
        mpz_add(split->sum, split->sum, search->result);
        mpz_set(split->scale, split->factor);
        mpz_mul(split->factor, split->factor, frame->product);
        if (frame->next_branch == NO_BRANCH && frame->next_part == frame->part_end)
            continue;
        if (frame->next_branch != NO_BRANCH) {
            write_path(search, level, level, pool, &split->later_branches);
            vec_push(pool, &split->later_branches, frame->reversed ? FIRST_BRANCH_ALONE : frame->next_branch);
            split->later_branches.items[0] ^= frame->reversed;
        }
        if (frame->next_part < frame->part_end) {
            write_path(search, level, level + 1, pool, &split->later_parts);
            vec_last(&split->later_parts)++;
        }
        write_path(search, level + 1, level + 1, pool, &split->kept);
        vec_push(pool, &split->kept, 0);
        for (; search->base <= level; search->base++)
            dismiss_fallback(&search->frames.items[search->base]);
        return true;
    }
    return false;
}
