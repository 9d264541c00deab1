#include "engine/optimise/cores.h"

#include "engine/optimise/ladders.h"

#include <math.h>
#include <stdlib.h>

enum { TRIM_ROUNDS = 3, MOST_VALUES = 128 };
enum { GAP_PARTS = 4, BOUNDS_PER_STALL = 4, LATER_TURNS = 8 };
enum { SWEEP_STRIDE = 32 };

#define MOST_WEIGHT ((int64_t)1 << 60)
#define HARDENED ((int64_t)-1) /* as a weight: a root clause makes the literal false */

/* A literal that costs its weight when it is true. */
typedef struct Soft {
    Literal literal;
    int64_t weight;
} Soft;

/* A core whose true literals are counted. The first is paid for in the lower bound, and each further one costs
 * `weight`. Only the count `next - 1` is a soft literal so far; the next is added when that one has been in a core. */
typedef struct Counter {
    uint32_t first, size; /* in `members` */
    uint32_t next;
    Literal last;
    int64_t weight;
} Counter;

/* How the cores fare, judged each time that their work has doubled. */
typedef struct Pace {
    uint64_t core_work, closing_work, judged_work;
    int64_t judged_low;
    uint32_t bounds_left; /* that closing may still add before the next judgement */
    int64_t bounded;      /* the best value at the last of those */
    uint32_t share;       /* of closing, over the work for cores */
    bool has_stalled;
} Pace;

/* The cost of every model is at least `low` plus the weights of its true soft literals. With the counts that are not
 * yet soft, it is exactly that. */
struct Cores {
    Progress *progress;
    Pool *pool;
    Prover prover;
    Cost cost; /* over the prover's atoms */
    Pace pace;
    int64_t low;
    VEC(int64_t) weights; /* by literal */
    LiteralVec softs;     /* perhaps with some whose weight has run out */
    VEC(Counter) counters;
    LiteralVec members;
    int64_t stratum; /* lighter literals are not assumed */
    bool swept;      /* a sweep would find nothing new */
    LiteralVec assumptions, core;
    VEC(Soft) sorted;
};

static int64_t *weight_of(Cores *cores, Literal literal) {
    if (literal >= cores->weights.count)
        vec_resize(cores->pool, &cores->weights, 2 * cores->prover.defnf->atoms.count);
    return &cores->weights.items[literal];
}

static void add_soft(Cores *cores, Literal literal, int64_t weight) {
    if (weight < 0) {
        cores->low += weight;
        literal = negate(literal);
        weight = -weight;
    }
    if (literal == LITERAL_TRUE)
        cores->low += weight;
    if (atom_of(literal) == TRUE_ATOM || !weight || *weight_of(cores, literal) == HARDENED)
        return;
    if (!*weight_of(cores, literal))
        vec_push(cores->pool, &cores->softs, literal);
    *weight_of(cores, literal) += weight;
}

/* The lowest value, and then a step for each value that the cell reaches. */
static void add_cell_term(Cores *cores, LinearTerm term) {
    Defnf *defnf = cores->prover.defnf;
    size_t count;
    const Interval *intervals = defnf_intervals(defnf, term.cell, &count);
    int64_t previous = intervals->low;
    bool rising = term.coefficient > 0;
    add_soft(cores, term.guard, term.coefficient * (rising ? previous : intervals[count - 1].high));
    for (size_t i = 0; i < count; i++)
        for (int64_t value = intervals[i].low + !i; value <= intervals[i].high; previous = value++) {
            Literal reached = defnf_linear(defnf, &(LinearTerm){1, term.cell, LITERAL_TRUE}, 1, value);
            Literal costly = defnf_and(defnf, (Literal[]){term.guard, reached ^ !rising}, 2);
            add_soft(cores, costly, llabs(term.coefficient) * (value - previous));
        }
}

static bool can_spell_out(const Defnf *defnf, const Cost *cost) {
    double total = fabs((double)cost->constant);
    for (size_t i = 0; i < cost->term_count; i++) {
        LinearTerm term = cost->terms[i];
        double magnitude = 1;
        if (term.cell != NO_CELL) {
            if (defnf_value_count(defnf, term.cell) > MOST_VALUES)
                return false;
            size_t count;
            const Interval *intervals = defnf_intervals(defnf, term.cell, &count);
            magnitude = fabs((double)intervals->low) + fabs((double)intervals[count - 1].high);
        }
        total += fabs((double)term.coefficient) * magnitude;
    }
    return cost->term_count > 1 && total < (double)MOST_WEIGHT;
}

/* The next stratum takes all that is at least half as heavy as the heaviest literal left out. */
static bool lower_stratum(Cores *cores) {
    int64_t heaviest = 0;
    VEC_EACH (soft, &cores->softs) {
        int64_t weight = *weight_of(cores, *soft);
        heaviest = weight < cores->stratum && weight > heaviest ? weight : heaviest;
    }
    if (heaviest)
        cores->stratum = heaviest / 2 + 1;
    return heaviest > 0;
}

Cores *cores_new(Progress *progress) {
    const Cost *cost = &progress->optimisation->cost;
    if (!can_spell_out(progress->defnf, cost))
        return NULL;
    Cores *cores = POOL_NEW(progress->pool, Cores);
    *cores = (Cores){progress, progress->pool, .stratum = INT64_MAX};
    start_prover(progress, &cores->prover);
    cores->cost = cost_with_ladders(&cores->prover, cost);
    cost = &cores->cost;
    cores->low = cost->constant;
    for (size_t i = 0; i < cost->term_count; i++) {
        context_poll(pool_context(cores->pool));
        if (cost->terms[i].cell == NO_CELL)
            add_soft(cores, cost->terms[i].guard, cost->terms[i].coefficient);
        else
            add_cell_term(cores, cost->terms[i]);
    }
    lower_stratum(cores);
    cores->pace.judged_low = cores->low;
    return cores;
}

int64_t cores_lower_bound(const Cores *cores) {
    return cores->low;
}

static int compare_softs(const void *left, const void *right) {
    const Soft *first = left, *second = right;
    if (first->weight != second->weight)
        return first->weight > second->weight ? -1 : 1;
    return (first->literal > second->literal) - (first->literal < second->literal);
}

/* Heavy literals first. One that would alone spoil every better model is hardened instead. */
static void gather_assumptions(Cores *cores) {
    cores->sorted.count = cores->assumptions.count = 0;
    VEC_EACH (soft, &cores->softs) {
        int64_t *weight = weight_of(cores, *soft);
        if (*weight <= 0)
            continue;
        if (cores->low + *weight >= cores->progress->bounds.high) {
            defnf_add_clause(cores->prover.defnf, (Literal[]){negate(*soft)}, 1);
            *weight = HARDENED;
        } else {
            vec_push(cores->pool, &cores->sorted, (Soft){*soft, *weight});
            *weight = 0;
        }
    }
    if (cores->sorted.count)
        qsort(cores->sorted.items, cores->sorted.count, sizeof(Soft), compare_softs);
    cores->softs.count = 0;
    VEC_EACH (soft, &cores->sorted) {
        add_soft(cores, soft->literal, soft->weight);
        if (soft->weight >= cores->stratum)
            vec_push(cores->pool, &cores->assumptions, negate(soft->literal));
    }
}

static void take_core(Cores *cores) {
    const LiteralVec *failed = solver_failed_assumptions(cores->prover.solver);
    cores->core.count = 0;
    vec_append(cores->pool, &cores->core, failed->items, failed->count);
}

static bool refutes(Cores *cores, size_t count) {
    return prove(cores->progress, &cores->prover, cores->core.items, count,
                 pool_context(cores->progress->pool)->tuning->core_shrink_conflicts) == VERDICT_UNSAT;
}

static void trim_core(Cores *cores) {
    size_t before = SIZE_MAX;
    for (int round = 0; round < TRIM_ROUNDS && cores->core.count > 1 && cores->core.count < before; round++) {
        before = cores->core.count;
        if (!is_finished(cores->progress) && refutes(cores, before))
            take_core(cores);
    }
}

/* Leaves out each literal in turn, the lightest first, for as long as that is cheap. */
static void minimise_core(Cores *cores) {
    Progress *progress = cores->progress;
    LiteralVec *core = &cores->core;
    cores->sorted.count = 0;
    VEC_EACH (literal, core)
        vec_push(cores->pool, &cores->sorted, (Soft){*literal, *weight_of(cores, negate(*literal))});
    if (core->count < 2)
        return;
    qsort(cores->sorted.items, core->count, sizeof(Soft), compare_softs);
    for (size_t i = 0; i < core->count; i++)
        core->items[i] = cores->sorted.items[i].literal;
    uint64_t limit = progress->work + pool_context(cores->progress->pool)->tuning->core_shrink_work;
    for (size_t i = core->count; i-- && core->count > 1 && progress->work < limit && !is_finished(progress);) {
        Literal left_out = core->items[i];
        core->items[i] = vec_last(core);
        vec_last(core) = left_out;
        core->count -= refutes(cores, core->count - 1);
    }
}

/* Moves the weight of the lightest literal of the core into the lower bound. */
static void pay_for_core(Cores *cores) {
    Counter counter = {(uint32_t)cores->members.count, (uint32_t)cores->core.count, 2, NO_LITERAL, INT64_MAX};
    VEC_EACH (literal, &cores->core) {
        int64_t weight = *weight_of(cores, negate(*literal));
        counter.weight = weight < counter.weight ? weight : counter.weight;
        vec_push(cores->pool, &cores->members, negate(*literal));
    }
    VEC_EACH (literal, &cores->core)
        *weight_of(cores, negate(*literal)) -= counter.weight;
    cores->low += counter.weight;
    if (counter.size == 1)
        defnf_add_clause(cores->prover.defnf, &vec_last(&cores->members), 1);
    else
        vec_push(cores->pool, &cores->counters, counter);
}

/* A count needs a soft literal once the count below it may be true for nothing. */
static bool extend_counters(Cores *cores) {
    bool extended = false;
    VEC_EACH (counter, &cores->counters) {
        if (counter->next > counter->size || (counter->last != NO_LITERAL && *weight_of(cores, counter->last)))
            continue;
        cores->core.count = 0;
        vec_append(cores->pool, &cores->core, cores->members.items + counter->first, counter->size);
        counter->last = defnf_weight(cores->prover.defnf, cores->core.items, NULL, counter->size, counter->next++);
        add_soft(cores, counter->last, counter->weight);
        extended = true;
    }
    return extended;
}

static bool is_payable(Cores *cores) {
    VEC_EACH (member, &cores->core)
        if (*weight_of(cores, negate(*member)) <= 0)
            return false;
    return cores->core.count > 0;
}

static bool is_in_core(const Cores *cores, Literal literal) {
    VEC_EACH (member, &cores->core)
        if (*member == literal)
            return true;
    return false;
}

/* With many assumptions, starting afresh for each core would take quadratic time. So one sweep takes the cores that
 * propagation alone finds, and after each it drops only the newest assumption in it, which keeps the trail. */
static bool sweep(Cores *cores) {
    Literal *assumptions = cores->assumptions.items;
    size_t count = cores->assumptions.count, kept = 0;
    int64_t before = cores->low;
    for (size_t next = 0; next < count;) {
        size_t added = count - next < SWEEP_STRIDE ? count - next : SWEEP_STRIDE;
        memmove(assumptions + kept, assumptions + next, added * sizeof *assumptions);
        bool consistent = solver_propagate(cores->prover.solver, assumptions, kept + added);
        count_work(cores->progress, &cores->prover);
        cores->progress->work += kept / SWEEP_STRIDE;
        if (consistent) {
            kept += added;
            next += added;
            continue;
        }
        take_core(cores);
        size_t passed = added;
        while (passed && !is_in_core(cores, assumptions[kept + passed - 1]))
            passed--;
        if (is_payable(cores))
            pay_for_core(cores);
        if (!passed)
            break;
        kept += passed - 1;
        memmove(assumptions + next + passed, assumptions + kept + 1, (added - passed) * sizeof *assumptions);
        next += passed;
    }
    return cores->low > before;
}

/* Each turn starts with a restart, and under closing with other assumptions, so turns grow with the search. */
static uint64_t turn_length(const Cores *cores) {
    return pool_context(cores->pool)->tuning->core_conflicts + cores->prover.counted.conflicts / LATER_TURNS;
}

static void solve_for_core(Cores *cores) {
    Progress *progress = cores->progress;
    Verdict verdict =
        prove(progress, &cores->prover, cores->assumptions.items, cores->assumptions.count, turn_length(cores));
    if (verdict == VERDICT_SAT && !extend_counters(cores))
        lower_stratum(cores);
    if (verdict == VERDICT_SAT)
        cores->swept = false;
    if (verdict != VERDICT_UNSAT)
        return;
    take_core(cores);
    const Tuning *tuning = pool_context(cores->pool)->tuning;
    solver_limit_depth(cores->prover.solver, cores->core.count < tuning->small_core ? tuning->core_shrink_depth : 0);
    trim_core(cores);
    minimise_core(cores);
    solver_limit_depth(cores->prover.solver, 0);
    if (!is_finished(progress))
        pay_for_core(cores);
}

/* The soft literals can understate the cost, so that is bounded as well. */
static void bound_softs(Cores *cores) {
    Pace *pace = &cores->pace;
    extend_counters(cores);
    gather_assumptions(cores);
    LinearTermVec terms = {0};
    VEC_EACH (soft, &cores->sorted)
        vec_push(cores->pool, &terms, (LinearTerm){soft->weight, NO_CELL, soft->literal});
    demand_below_best(cores->progress, &cores->prover, &(Cost){cores->low, terms.items, terms.count});
    vec_release(cores->pool, &terms);
    if (pace->bounded != cores->progress->bounds.high)
        demand_below_best(cores->progress, &cores->prover, &cores->cost);
    pace->bounded = cores->progress->bounds.high;
    pace->bounds_left--;
}

/* Better models that keep coming are left to descent, since each bound stays. */
static void close_gap(Cores *cores) {
    Pace *pace = &cores->pace;
    if (pace->bounded != cores->progress->bounds.high) {
        if (!pace->bounds_left) {
            pace->share = 0;
            return;
        }
        bound_softs(cores);
    }
    prove(cores->progress, &cores->prover, NULL, 0, turn_length(cores));
}

/* Cores that have stalled once may go on to shrink the gap without end, where closing would be quick. On a count
 * each core gains a whole step, and closing only gets in their way. */
static void judge_pace(Cores *cores) {
    Pace *pace = &cores->pace;
    const Progress *progress = cores->progress;
    const Tuning *tuning = pool_context(cores->pool)->tuning;
    if (!tuning->closing_share || progress->is_count ||
        pace->core_work < 2 * pace->judged_work + tuning->core_patience || is_finished(progress))
        return;
    __int128_t gain = (__int128_t)cores->low - pace->judged_low;
    bool stalls = GAP_PARTS * gain < (__int128_t)progress->bounds.high - pace->judged_low;
    bool has_news = gain > 0 || !pace->share;
    pace->has_stalled |= stalls;
    pace->share = stalls ? tuning->closing_share : pace->has_stalled;
    pace->judged_work = pace->core_work;
    pace->judged_low = cores->low;
    pace->bounds_left = BOUNDS_PER_STALL;
    if (pace->share && has_news)
        bound_softs(cores);
}

static void seek_core(Cores *cores) {
    gather_assumptions(cores);
    if (cores->assumptions.count > MANY_TERMS && !cores->swept) {
        cores->swept = !sweep(cores);
    } else {
        solve_for_core(cores);
    }
    raise_lower_bound(cores->progress, cores->low);
    judge_pace(cores);
}

void cores_step(Cores *cores) {
    Pace *pace = &cores->pace;
    uint64_t before = cores->progress->work;
    take_up_symmetries(cores->progress, &cores->prover);
    bool closes = pace->closing_work < pace->share * pace->core_work;
    (closes ? close_gap : seek_core)(cores);
    *(closes ? &pace->closing_work : &pace->core_work) += cores->progress->work - before;
}
