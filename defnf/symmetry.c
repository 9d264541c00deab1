#include "defnf/symmetry.h"

#include "core/context.h"
#include "defnf/quantities.h"

/* Later atoms of a comparison hardly ever decide it. */
enum { MOST_MOVED = 200, MOST_SWAPPED_VALUES = 1 << 12 };

typedef enum Tag { TAG_NAME = ATOM_LINEAR + 1, TAG_RULE, TAG_CLAUSE, TAG_COST } Tag;

static bool looks_ahead(const Defnf *defnf, Atom atom) {
    for (uint32_t at = 0; at < defnf_size(defnf, atom); at++)
        if (atom_of(defnf_operand(defnf, atom, at)) >= atom)
            return true;
    return false;
}

Swap swap_new(Pool *pool, const Defnf *defnf) {
    Swap swap = {POOL_ARRAY(pool, Atom, defnf->atoms.count), POOL_ARRAY(pool, CellImage, defnf->cells.count)};
    for (Atom atom = 0; atom < defnf->atoms.count; atom++)
        swap.atoms[atom] = defnf_kind(defnf, atom) == ATOM_OPEN || looks_ahead(defnf, atom) ? atom : NO_ATOM;
    for (Cell cell = 0; cell < defnf->cells.count; cell++)
        swap.cells[cell].cell = cell;
    return swap;
}

/* Hashes are added up, where the order must not count, so this mixes more thoroughly than hash_step. */
static uint64_t mix(uint64_t first, uint64_t second) {
    uint64_t word = (first ^ first >> 29) * 0x9E3779B97F4A7C15U + second;
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9U;
    word = (word ^ word >> 27) * 0x94D049BB133111EBU;
    return word ^ word >> 31;
}

static void note_terms(Roles roles, uint64_t place, const LinearTerm *terms, size_t size) {
    for (const LinearTerm *term = terms; term != terms + size; term++) {
        uint64_t role = mix(mix(place, (uint64_t)term->coefficient), is_negative(term->guard));
        roles.of_atom[atom_of(term->guard)] += role;
        if (term->cell != NO_CELL)
            roles.of_cell[term->cell] += role;
    }
}

/* From p_T downwards, so that an atom's role holds those of its users. */
Roles find_roles(Pool *pool, CostedTheory theory) {
    const Defnf *defnf = theory.defnf;
    Roles roles = {POOL_ARRAY(pool, uint64_t, defnf->atoms.count), POOL_ARRAY(pool, uint64_t, defnf->cells.count)};
    note_terms(roles, TAG_COST, theory.cost, theory.cost_size);
    for (ClauseId clause = 0; clause < defnf_clause_count(defnf); clause++) {
        size_t size;
        const Literal *literals = defnf_clause(defnf, clause, &size);
        for (size_t at = 0; at < size; at++)
            roles.of_atom[atom_of(literals[at])] += mix(mix(TAG_CLAUSE, size), is_negative(literals[at]));
    }
    for (Atom atom = (Atom)defnf->atoms.count; atom--;) {
        context_poll(pool_context(pool));
        AtomKind kind = defnf_kind(defnf, atom);
        uint64_t place = mix(mix(kind, defnf_size(defnf, atom)), looks_ahead(defnf, atom) ? 0 : roles.of_atom[atom]);
        if (kind == ATOM_EQUALS)
            roles.of_cell[defnf_equality(defnf, atom).cell] += place;
        if (kind == ATOM_LINEAR)
            note_terms(roles, place, defnf_terms(defnf, atom), defnf_size(defnf, atom));
        for (uint32_t at = 0; kind != ATOM_LINEAR && at < defnf_size(defnf, atom); at++) {
            Literal operand = defnf_body(defnf, atom)[at];
            uint64_t weight = kind == ATOM_WEIGHT ? (uint64_t)defnf_weight_at(defnf, atom, at) : 1;
            roles.of_atom[atom_of(operand)] += mix(mix(place, weight), is_negative(operand));
        }
    }
    return roles;
}

static Equality image_of(const Defnf *defnf, Swap swap, Equality equality) {
    CellImage image = swap.cells[equality.cell];
    if (means_undefined(defnf, equality))
        return (Equality){defnf->intervals.items[defnf->cells.items[image.cell].first_interval].low, image.cell};
    bool is_first = equality.value == image.swapped[0], is_second = equality.value == image.swapped[1];
    return (Equality){is_first || is_second ? image.swapped[is_first] : equality.value, image.cell};
}

typedef struct Printer {
    const Defnf *defnf;
    Swap swap;
    uint64_t salt;
    uint64_t *hashes; /* by atom */
} Printer;

static uint64_t literal_hash(const Printer *printer, Literal literal, int64_t weight) {
    return mix(printer->hashes[atom_of(literal)] + is_negative(literal), (uint64_t)weight);
}

static uint64_t terms_hash(const Printer *printer, const LinearTerm *terms, size_t size) {
    uint64_t sum = 0;
    for (const LinearTerm *term = terms; term != terms + size; term++)
        sum += mix(literal_hash(printer, term->guard, term->coefficient),
                   term->cell == NO_CELL ? NO_CELL : printer->swap.cells[term->cell].cell);
    return sum;
}

static uint64_t rule_hash(const Printer *printer, Atom atom) {
    const Defnf *defnf = printer->defnf;
    AtomKind kind = defnf_kind(defnf, atom);
    uint64_t head = mix(printer->salt, kind), sum = 0;
    if (kind == ATOM_EQUALS) {
        Equality image = image_of(defnf, printer->swap, defnf_equality(defnf, atom));
        return mix(mix(head, image.cell), (uint64_t)image.value);
    }
    if (kind == ATOM_WEIGHT || kind == ATOM_LINEAR)
        head = mix(head, (uint64_t)defnf_sum(defnf, atom)->bound);
    if (kind == ATOM_LINEAR)
        return mix(head, terms_hash(printer, defnf_terms(defnf, atom), defnf_size(defnf, atom)));
    for (uint32_t at = 0; at < defnf_size(defnf, atom); at++)
        sum += literal_hash(printer, defnf_body(defnf, atom)[at],
                            kind == ATOM_WEIGHT ? defnf_weight_at(defnf, atom, at) : 1);
    return mix(head, sum);
}

/* An atom with an image is hashed as that name, and any other as its formula over such names. */
static uint64_t theory_hash(Printer *printer, CostedTheory theory, Context *context) {
    const Defnf *defnf = theory.defnf;
    const Atom *images = printer->swap.atoms;
    for (Atom atom = 0; atom < defnf->atoms.count; atom++) {
        context_poll(context);
        printer->hashes[atom] =
            images[atom] == NO_ATOM ? rule_hash(printer, atom) : mix(mix(printer->salt, TAG_NAME), images[atom]);
    }
    uint64_t total = mix(TAG_COST, terms_hash(printer, theory.cost, theory.cost_size));
    for (Atom atom = 0; atom < defnf->atoms.count; atom++)
        if (images[atom] != NO_ATOM)
            total += mix(mix(TAG_RULE, printer->hashes[atom]), rule_hash(printer, atom));
    for (ClauseId clause = 0; clause < defnf_clause_count(defnf); clause++) {
        context_poll(context);
        size_t size;
        const Literal *literals = defnf_clause(defnf, clause, &size);
        uint64_t sum = 0;
        for (size_t at = 0; at < size; at++)
            sum += literal_hash(printer, literals[at], 1);
        total += mix(TAG_CLAUSE, sum);
    }
    return total;
}

Fingerprint fingerprint_of(Pool *pool, CostedTheory theory, Swap swap) {
    Printer printer = {theory.defnf, swap, .hashes = pool_block(pool, theory.defnf->atoms.count, sizeof(uint64_t))};
    Fingerprint fingerprint;
    for (size_t half = 0; half < COUNT_OF(fingerprint.halves); half++) {
        printer.salt = mix(half, 1);
        fingerprint.halves[half] = theory_hash(&printer, theory, pool_context(pool));
    }
    pool_release(pool, printer.hashes);
    return fingerprint;
}

static bool swaps_values(Swap swap, Cell cell) {
    return cell != NO_CELL && swap.cells[cell].swapped[0] != swap.cells[cell].swapped[1];
}

/* The swap is its own inverse, so it is enough that the values of each cell go into those of its image. */
static bool keeps_values(const Defnf *defnf, Swap swap, Cell cell) {
    const CellInfo *own = &defnf->cells.items[cell], *other = &defnf->cells.items[swap.cells[cell].cell];
    const Interval *intervals = defnf->intervals.items + own->first_interval;
    if (own->partial != other->partial || own->endless[0] != other->endless[0] || own->endless[1] != other->endless[1])
        return false;
    if (!swaps_values(swap, cell))
        return own->interval_count == other->interval_count &&
               !memcmp(intervals, defnf->intervals.items + other->first_interval,
                       own->interval_count * sizeof *intervals);
    if (own->endless[0] || own->endless[1] || defnf_value_count(defnf, cell) > MOST_SWAPPED_VALUES)
        return false;
    for (const Interval *interval = intervals; interval != intervals + own->interval_count; interval++)
        for (__int128_t value = interval->low; value <= interval->high; value++) {
            Equality equality = {(int64_t)value, cell}, image = image_of(defnf, swap, equality);
            if (!defnf_has_value(defnf, image) || means_undefined(defnf, image) != means_undefined(defnf, equality))
                return false;
        }
    return true;
}

bool swap_is_proper(CostedTheory theory, Swap swap) {
    const Defnf *defnf = theory.defnf;
    for (size_t at = 0; at < theory.cost_size; at++)
        if (swaps_values(swap, theory.cost[at].cell))
            return false;
    VEC_EACH (term, &defnf->terms)
        if (swaps_values(swap, term->cell))
            return false;
    for (Cell cell = 0; cell < defnf->cells.count; cell++) {
        context_poll(pool_context(defnf->pool));
        CellImage image = swap.cells[cell], back = swap.cells[image.cell];
        if (back.cell != cell || memcmp(back.swapped, image.swapped, sizeof back.swapped) != 0 ||
            !keeps_values(defnf, swap, cell))
            return false;
    }
    for (Atom atom = 0; atom < defnf->atoms.count; atom++)
        if (swap.atoms[atom] != NO_ATOM && swap.atoms[swap.atoms[atom]] != atom)
            return false;
    return true;
}

void symmetries_add(Pool *pool, Symmetries *symmetries, const Defnf *defnf, Swap swap) {
    size_t first = symmetries->moved.count;
    for (Atom atom = 0; atom < defnf->atoms.count && symmetries->moved.count - first < MOST_MOVED; atom++) {
        if (defnf_kind(defnf, atom) == ATOM_OPEN && swap.atoms[atom] != atom)
            vec_push(pool, &symmetries->moved, (Moved){atom, .image = swap.atoms[atom]});
        if (defnf_kind(defnf, atom) != ATOM_EQUALS)
            continue;
        Equality equality = defnf_equality(defnf, atom), image = image_of(defnf, swap, equality);
        if (compare_equalities(&equality, &image))
            vec_push(pool, &symmetries->moved, (Moved){atom, NO_ATOM, image});
    }
    if (symmetries->moved.count > first)
        vec_push(pool, &symmetries->ends, (uint32_t)symmetries->moved.count);
}

/* While all earlier atoms equal their images, the next must hold if its image does. An atom whose image came before it
 * is then equal to that already. */
static void break_symmetry(Defnf *copy, const Moved *first, const Moved *end) {
    Literal all_equal = LITERAL_TRUE;
    for (const Moved *moved = first; moved != end; moved++) {
        Literal own = positive(moved->atom);
        Literal image = moved->image == NO_ATOM ? defnf_equals(copy, moved->equality.cell, moved->equality.value)
                                                : positive(moved->image);
        if (atom_of(image) < moved->atom)
            continue;
        defnf_add_law(copy, defnf_or(copy, (Literal[]){negate(all_equal), own, negate(image)}, 3));
        Literal is_equal = defnf_or(copy, (Literal[]){negate(own), image}, 2);
        all_equal = defnf_and(copy, (Literal[]){all_equal, is_equal}, 2);
    }
}

void break_symmetries(Defnf *copy, const Symmetries *symmetries) {
    const Moved *first = symmetries->moved.items;
    VEC_EACH (end, &symmetries->ends) {
        context_poll(pool_context(copy->pool));
        break_symmetry(copy, first, symmetries->moved.items + *end);
        first = symmetries->moved.items + *end;
    }
}
