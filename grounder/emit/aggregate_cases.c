/* The values that an aggregate can take. */
#include "grounder/emit/linear.h"

#include <assert.h>

/* Up to this many steps between its bounds, a sum's values are told apart by weight rules. */
enum { MOST_STEPS = 1 << 12 };

Cases push_member_cases(Grounding *grounding, const Loop *set) {
    Literal is_member = node_literal(grounding, set->body);
    if (is_member == LITERAL_FALSE)
        return (Cases){grounding->cases.count, 0, false};
    Cases cases = push_cases(grounding, set->term);
    for (size_t at = cases.first; at < cases.first + cases.count; at++)
        grounding->cases.items[at].guard = both(grounding, is_member, grounding->cases.items[at].guard);
    cases.is_total &= is_member == LITERAL_TRUE;
    return cases;
}

void push_members(Grounding *grounding, const Operand *operand) {
    for (const Loop *set = operand->sets; set < operand->sets + operand->term->count; set++)
        for (Iteration iteration = loop_open(grounding, set); loop_next(grounding, &iteration);)
            push_member_cases(grounding, set);
}

static Cases push_extreme_cases(Grounding *grounding, const Operand *operand) {
    size_t first = grounding->cases.count;
    bool is_max = operand->term->aggregate == AGGREGATE_MAX;
    push_members(grounding, operand);
    Cases members = settle_cases(grounding, first, false);
    Literal none_beyond = LITERAL_TRUE;
    for (size_t step = 0; step < members.count; step++) {
        Case *member = &grounding->cases.items[first + (is_max ? members.count - 1 - step : step)];
        Literal is_present = member->guard;
        member->guard = both(grounding, none_beyond, is_present);
        none_beyond = both(grounding, none_beyond, negate(is_present));
    }
    vec_push(grounding->pool, &grounding->cases,
             (Case){is_max ? VALUE_MINUS_INFINITY : VALUE_PLUS_INFINITY, none_beyond});
    return settle_cases(grounding, first, true);
}

/* Replaces the cases so far, and those of a member above them, by those of their sum or product. */
static Cases fold_member(Grounding *grounding, const Operand *operand, Cases so_far, Cases member) {
    Operator operation = operand->term->aggregate == AGGREGATE_PRODUCT ? OPERATOR_MULTIPLY : OPERATOR_ADD;
    Literal is_absent = negate(any_case(grounding, member));
    if (is_absent != LITERAL_FALSE) {
        vec_push(grounding->pool, &grounding->cases, (Case){operation == OPERATOR_MULTIPLY, is_absent});
        member.count++;
    }
    if ((uint64_t)so_far.count * member.count > MOST_SPELT_OUT / 16)
        context_error(grounding->context, operand->term->span,
                      "this is too large to ground: each value of the aggregate is needed, and there are too many");
    size_t results = grounding->cases.count;
    for (size_t left = so_far.first; left < so_far.first + so_far.count; left++)
        for (size_t right = member.first; right < member.first + member.count; right++) {
            context_poll(grounding->context);
            Case before = grounding->cases.items[left], next = grounding->cases.items[right];
            Value value = operate(grounding, operation, before.value, next.value, operand->term);
            so_far.is_total &= value != VALUE_UNDEFINED;
            if (value != VALUE_UNDEFINED)
                vec_push(grounding->pool, &grounding->cases, (Case){value, both(grounding, before.guard, next.guard)});
        }
    return lower_cases(grounding, settle_cases(grounding, results, so_far.is_total), so_far.first);
}

static Cases push_folded_cases(Grounding *grounding, const Operand *operand) {
    Cases so_far = {grounding->cases.count, 1, true};
    vec_push(grounding->pool, &grounding->cases, (Case){operand->term->aggregate == AGGREGATE_PRODUCT, LITERAL_TRUE});
    for (const Loop *set = operand->sets; set < operand->sets + operand->term->count; set++)
        for (Iteration iteration = loop_open(grounding, set); loop_next(grounding, &iteration);) {
            Cases member = push_member_cases(grounding, set);
            if (member.count)
                so_far = fold_member(grounding, operand, so_far, member);
        }
    return so_far;
}

/* Returns false, pushing nothing, if the sum does not suit weight rules. */
static bool push_stepped_cases(Grounding *grounding, const Operand *operand) {
    Form form = form_open(grounding, operand->term, false);
    push_linear(grounding, &form, operand, 1);
    if (!form_finish(grounding, &form))
        return false;
    __int128_t low = form_extreme(grounding, &form, false), high = form_extreme(grounding, &form, true);
    size_t size = grounding->emitter->addends.count - form.first;
    bool suits = high - low <= MOST_STEPS || high - low <= (__int128_t)size;
    Literal is_reached = LITERAL_TRUE;
    for (__int128_t sum = low; suits && sum <= high; sum++) {
        context_poll(grounding->context);
        Literal is_passed = sum < high ? form_reaches(grounding, &form, 1, sum + 1) : LITERAL_FALSE;
        if (is_passed != is_reached)
            vec_push(grounding->pool, &grounding->cases,
                     (Case){value_wide_ratio(grounding->base->universe, sum, form.scale),
                            both(grounding, is_reached, negate(is_passed))});
        is_reached = is_passed;
    }
    grounding->emitter->addends.count = form.first;
    return suits;
}

Cases push_aggregate_cases(Grounding *grounding, const Operand *operand) {
    assert(!operand->on_cycle); /* cases would stay undecided for as long as any member does */
    size_t first = grounding->cases.count;
    if (operand->term->aggregate == AGGREGATE_MIN || operand->term->aggregate == AGGREGATE_MAX)
        return push_extreme_cases(grounding, operand);
    if (operand->has_sum && push_stepped_cases(grounding, operand))
        return settle_cases(grounding, first, true);
    return push_folded_cases(grounding, operand);
}
