#include "engine/local/circuit.h"

#include <stdlib.h>

static void break_duty(Circuit *circuit, Duty duty) {
    circuit->broken_at[duty] = (uint32_t)circuit->broken.count;
    vec_push(circuit->pool, &circuit->broken, duty);
}

static void mend_duty(Circuit *circuit, Duty duty) {
    Duty last = vec_pop(&circuit->broken);
    circuit->broken.items[circuit->broken_at[duty]] = last;
    circuit->broken_at[last] = circuit->broken_at[duty];
}

static Duty duty_of(const Circuit *circuit, Literal literal) {
    return (Duty)circuit->clause_count + literal;
}

void circuit_demand(Circuit *circuit, Literal literal) {
    if (!circuit->demands[literal]++ && !circuit_holds(circuit, literal))
        break_duty(circuit, duty_of(circuit, literal));
}

void circuit_release(Circuit *circuit, Literal literal) {
    if (!--circuit->demands[literal] && !circuit_holds(circuit, literal))
        mend_duty(circuit, duty_of(circuit, literal));
}

static void shift_margin(Circuit *circuit, Atom atom, __int128_t shift) {
    uint32_t component = component_of(&circuit->components, atom);
    circuit->margins[atom] += shift;
    circuit->effort++;
    if (component == NO_COMPONENT && (circuit->margins[atom] >= 0) != circuit->truths[atom])
        vec_push(circuit->pool, &circuit->queue, atom);
    else if (component != NO_COMPONENT && loop_becomes_stale(circuit, component))
        vec_push(circuit->pool, &circuit->stale_loops, component);
}

void circuit_set_atom(Circuit *circuit, Atom atom, bool truth) {
    if (circuit->truths[atom] == truth)
        return;
    context_poll(circuit->context);
    if (!circuit->committed[atom]) {
        circuit->committed[atom] = 1 + !truth;
        vec_push(circuit->pool, &circuit->touched, atom);
    }
    circuit->truths[atom] = truth;
    Literal gained = positive(atom) + !truth, lost = negate(gained);
    EACH_WIRED (clause, &circuit->clauses, gained)
        if (!circuit->true_counts[*clause]++)
            mend_duty(circuit, *clause);
    EACH_WIRED (clause, &circuit->clauses, lost)
        if (!--circuit->true_counts[*clause])
            break_duty(circuit, *clause);
    circuit->effort += 1 + circuit->clauses.starts[positive(atom) + 2] - circuit->clauses.starts[positive(atom)];
    EACH_WIRED (wire, &circuit->parents, gained)
        shift_margin(circuit, wire->parent, circuit_weight(circuit, *wire));
    EACH_WIRED (wire, &circuit->parents, lost)
        shift_margin(circuit, wire->parent, -circuit_weight(circuit, *wire));
    if (circuit->demands[gained])
        mend_duty(circuit, duty_of(circuit, gained));
    if (circuit->demands[lost])
        break_duty(circuit, duty_of(circuit, lost));
}

static void set_equality(Circuit *circuit, Cell cell, bool truth) {
    const ValueAtom *found = circuit_equality_from(circuit, cell, circuit->values[cell]);
    if (found < circuit->equalities.items + circuit->equalities.starts[cell + 1] &&
        found->value == circuit->values[cell])
        circuit_set_atom(circuit, found->atom, truth);
}

static void set_cell(Circuit *circuit, Cell cell, int64_t value) {
    set_equality(circuit, cell, false);
    EACH_WIRED (wire, &circuit->sums, cell) {
        LinearTerm term = defnf_terms(circuit->defnf, wire->parent)[wire->position];
        if (circuit_holds(circuit, term.guard))
            shift_margin(circuit, wire->parent, term.coefficient * ((__int128_t)value - circuit->values[cell]));
    }
    circuit->values[cell] = value;
    set_equality(circuit, cell, true);
}

static void set_leaf(Circuit *circuit, Move move) {
    if (is_cell_leaf(move.leaf))
        set_cell(circuit, leaf_index(move.leaf), move.value);
    else
        circuit_set_atom(circuit, leaf_index(move.leaf), move.value);
}

void circuit_move(Circuit *circuit, Move move) {
    int64_t before = circuit_value(circuit, move.leaf);
    if (before == move.value)
        return;
    vec_push(circuit->pool, &circuit->log, (Move){move.leaf, before});
    set_leaf(circuit, move);
}

/* First in, first out, so that an atom flips at most once for each length of path that leads to it. */
void circuit_settle(Circuit *circuit) {
    for (size_t next_loop = 0;; evaluate_loop(circuit, circuit->stale_loops.items[next_loop++])) {
        for (size_t next = 0; next < circuit->queue.count; next++) {
            Atom atom = circuit->queue.items[next];
            circuit_set_atom(circuit, atom, circuit->margins[atom] >= 0);
        }
        circuit->queue.count = 0;
        if (next_loop == circuit->stale_loops.count)
            break;
    }
    circuit->stale_loops.count = 0;
}

void circuit_commit(Circuit *circuit) {
    VEC_EACH (atom, &circuit->touched)
        circuit->committed[*atom] = 0;
    circuit->touched.count = circuit->log.count = 0;
}

void circuit_undo(Circuit *circuit, size_t length) {
    while (circuit->log.count > length)
        set_leaf(circuit, vec_pop(&circuit->log));
    circuit_settle(circuit);
    if (!length)
        circuit_commit(circuit);
}

static int64_t value_near_zero(const Defnf *defnf, Cell cell) {
    size_t count;
    const Interval *interval = defnf_intervals(defnf, cell, &count);
    for (; count > 1 && interval->high < 0; count--)
        interval++;
    return interval->high < 0 ? interval->high : interval->low > 0 ? interval->low : 0;
}

/* `excluded` is sorted, and leaves the cell a value. */
static int64_t value_left(const Defnf *defnf, Cell cell, const Equality *excluded, size_t excluded_count) {
    size_t count;
    const Interval *interval = defnf_intervals(defnf, cell, &count);
    Equality next = {interval->low == -CELL_UNBOUNDED ? value_near_zero(defnf, cell) : interval->low, cell};
    bool descends = interval->low == -CELL_UNBOUNDED;
    while (bsearch(&next, excluded, excluded_count, sizeof next, compare_equalities))
        next.value = descends ? next.value - 1 : next.value < interval->high ? next.value + 1 : (++interval)->low;
    return next.value;
}

void circuit_take(Circuit *circuit, const Defnf *defnf, const Choices *choices) {
    VEC(Equality) excluded = {0};
    VEC_EACH (literal, &choices->literals) {
        if (defnf_kind(defnf, atom_of(*literal)) == ATOM_OPEN)
            circuit_move(circuit, (Move){atom_leaf(atom_of(*literal)), !is_negative(*literal)});
        else
            vec_push(circuit->pool, &excluded, defnf_equality(defnf, atom_of(*literal)));
    }
    VEC_EACH (fixed, &choices->fixed)
        circuit_move(circuit, (Move){cell_leaf(fixed->cell), fixed->value});
    if (excluded.count)
        qsort(excluded.items, excluded.count, sizeof(Equality), compare_equalities);
    VEC_EACH (each, &excluded)
        if (circuit->values[each->cell] == each->value)
            circuit_move(circuit,
                         (Move){cell_leaf(each->cell), value_left(defnf, each->cell, excluded.items, excluded.count)});
    vec_release(circuit->pool, &excluded);
    circuit_settle(circuit);
}

static int64_t bound_of(const Defnf *defnf, Atom atom) {
    AtomKind kind = defnf_kind(defnf, atom);
    return kind == ATOM_AND ? defnf_size(defnf, atom) : kind == ATOM_OR ? 1 : defnf_sum(defnf, atom)->bound;
}

/* Every defined atom starts false, and is queued if its body says otherwise. */
static void evaluate_all(Circuit *circuit) {
    const Defnf *defnf = circuit->defnf;
    for (Atom atom = 0; atom < circuit->atom_count; atom++) {
        context_poll(circuit->context);
        if (defnf_is_open(defnf, atom))
            continue;
        __int128_t margin = -(__int128_t)bound_of(defnf, atom);
        for (uint32_t at = 0; at < defnf_size(defnf, atom); at++)
            if (circuit_holds(circuit, defnf_operand(defnf, atom, at)))
                margin += circuit_weight(circuit, (Wire){atom, at});
        shift_margin(circuit, atom, margin);
    }
    for (ClauseId clause = 0; clause < circuit->clause_count; clause++) {
        size_t size;
        const Literal *literals = defnf_clause(defnf, clause, &size);
        for (size_t at = 0; at < size; at++)
            circuit->true_counts[clause] += circuit_holds(circuit, literals[at]);
        if (!circuit->true_counts[clause])
            break_duty(circuit, clause);
    }
    circuit_settle(circuit);
    circuit_commit(circuit);
}

static void start_leaves(Circuit *circuit, const Circuit *earlier) {
    const Defnf *defnf = circuit->defnf;
    for (Cell cell = 0; cell < circuit->cell_count; cell++)
        circuit->values[cell] =
            earlier && cell < earlier->cell_count ? earlier->values[cell] : value_near_zero(defnf, cell);
    for (Atom atom = 0; atom < circuit->atom_count; atom++) {
        if (defnf_kind(defnf, atom) == ATOM_OPEN)
            circuit->truths[atom] = earlier && atom < earlier->atom_count && earlier->truths[atom];
        if (defnf_kind(defnf, atom) == ATOM_EQUALS)
            circuit->truths[atom] =
                circuit->values[defnf_equality(defnf, atom).cell] == defnf_equality(defnf, atom).value;
    }
}

Circuit *circuit_new(Pool *parent, const Defnf *defnf, const Circuit *earlier) {
    Pool *pool = pool_new(parent);
    size_t atoms = defnf->atoms.count, cells = defnf->cells.count, clauses = defnf_clause_count(defnf);
    Circuit *circuit = POOL_NEW(pool, Circuit);
    *circuit = (Circuit){.pool = pool,
                         .context = pool_context(pool),
                         .defnf = defnf,
                         .atom_count = atoms,
                         .cell_count = cells,
                         .clause_count = clauses,
                         .leaf_count = 2 * (atoms > cells ? atoms : cells),
                         .components = {.pool = pool},
                         .truths = POOL_ARRAY(pool, bool, atoms),
                         .values = POOL_ARRAY(pool, int64_t, cells),
                         .margins = POOL_ARRAY(pool, __int128_t, atoms),
                         .true_counts = POOL_ARRAY(pool, uint32_t, clauses),
                         .demands = POOL_ARRAY(pool, uint32_t, 2 * atoms),
                         .broken_at = POOL_ARRAY(pool, uint32_t, clauses + 2 * atoms),
                         .committed = POOL_ARRAY(pool, uint8_t, atoms)};
    circuit_connect(circuit);
    components_update(&circuit->components, defnf);
    circuit->loops = loop_state_new(circuit);
    start_leaves(circuit, earlier);
    evaluate_all(circuit);
    return circuit;
}

bool circuit_is_outgrown(const Circuit *circuit) {
    const Defnf *defnf = circuit->defnf;
    return circuit->atom_count < defnf->atoms.count || circuit->cell_count < defnf->cells.count ||
           circuit->clause_count < defnf_clause_count(defnf);
}
