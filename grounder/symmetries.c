#include "grounder/symmetries.h"

#include "core/hash.h"
#include "defnf/quantities.h"
#include "grounder/store/cells.h"

#include <stdlib.h>

enum { MOST_ELEMENTS = 4096, MOST_FAILURES = 4 };

typedef struct Element {
    uint64_t role; /* interchangeable ones have the same */
    uint64_t position;
} Element;

typedef struct Finder {
    const Grounding *grounding;
    Pool *scratch;
    CostedTheory theory;
    Roles roles;
    Swap swap;
    Fingerprint unmoved;
    double steps_left;
    const Type *type;
    const Domain *domain;
} Finder;

static bool has_column(const Finder *finder, const Store *store, uint32_t column) {
    return type_is_subtype(store->symbol->types[column], finder->type);
}

static bool has_values(const Finder *finder, const Store *store) {
    return store && store->coding && store->coding->kind <= CODING_POSITION &&
           has_column(finder, store, store->symbol->arity);
}

static void note_role(const Finder *finder, Element *elements, Value value, uint64_t place, uint64_t role) {
    uint64_t position = domain_position(finder->domain, value);
    if (position != NO_POSITION)
        elements[position].role += hash_step(hash_step(0, place), role);
}

static int compare_elements(const void *left, const void *right) {
    const Element *first = left, *second = right;
    if (first->role != second->role)
        return first->role < second->role ? -1 : 1;
    return (first->position > second->position) - (first->position < second->position);
}

static void note_arguments(const Finder *finder, const Store *store, Element *elements) {
    Value tuple[MAX_ARITY + 1];
    for (uint32_t column = 0; column < store->map.width; column++)
        for (size_t entry = 0; has_column(finder, store, column) && entry < store->map.entries.count; entry++) {
            context_poll(finder->grounding->context);
            uint32_t number = tuple_map_read(&store->map, entry, tuple);
            note_role(finder, elements, tuple[column], (uint64_t)store->symbol->id * (MAX_ARITY + 1) + column,
                      store->coding ? finder->roles.of_cell[number] : finder->roles.of_atom[atom_of(number)]);
        }
}

static const Store *store_of_cell(const Grounding *grounding, Cell cell) {
    return cell < grounding->cells.count ? grounding->cells.items[cell].place.store : NULL;
}

static const Element *elements_by_role(const Finder *finder) {
    const Defnf *defnf = finder->theory.defnf;
    Element *elements = POOL_ARRAY(finder->scratch, Element, finder->domain->size);
    for (uint64_t position = 0; position < finder->domain->size; position++)
        elements[position].position = position;
    VEC_EACH (store, &finder->grounding->all_stores)
        note_arguments(finder, *store, elements);
    for (Atom atom = 0; atom < defnf->atoms.count; atom++) {
        Equality equality =
            defnf_kind(defnf, atom) == ATOM_EQUALS ? defnf_equality(defnf, atom) : (Equality){0, NO_CELL};
        const Store *store = store_of_cell(finder->grounding, equality.cell);
        if (has_values(finder, store) && !means_undefined(defnf, equality))
            note_role(finder, elements, coding_decode(store->coding, equality.value), ~(uint64_t)store->symbol->id,
                      finder->roles.of_atom[atom]);
    }
    qsort(elements, finder->domain->size, sizeof *elements, compare_elements);
    return elements;
}

/* False if only one of the two is a value of the store's function. */
static bool find_codes(const Finder *finder, const Store *store, const Value pair[2], int64_t codes[2]) {
    if (!has_values(finder, store))
        return true;
    const Domain *domain = store->coding->domain;
    for (int side = 0; side < 2; side++) {
        if (!domain_contains(domain, pair[side]))
            return !domain_contains(domain, pair[!side]);
        codes[side] = store->coding->kind == CODING_INTEGER ? value_to_integer(pair[side])
                                                            : (int64_t)domain_position(domain, pair[side]);
    }
    return true;
}

/* False if the image of an atom or a cell was never grounded. */
static bool swap_in_store(Finder *finder, const Store *store, const Value pair[2]) {
    CellImage image = {0};
    Value tuple[MAX_ARITY + 1];
    if (!find_codes(finder, store, pair, image.swapped))
        return false;
    for (size_t entry = 0; entry < store->map.entries.count; entry++) {
        context_poll(finder->grounding->context);
        uint32_t number = tuple_map_read(&store->map, entry, tuple);
        for (uint32_t column = 0; column < store->map.width; column++)
            if ((tuple[column] == pair[0] || tuple[column] == pair[1]) && has_column(finder, store, column))
                tuple[column] = pair[tuple[column] == pair[0]];
        image.cell = tuple_map_find(&store->map, tuple);
        if (image.cell == NO_ENTRY)
            return false;
        if (store->coding)
            finder->swap.cells[number] = image;
        else
            finder->swap.atoms[atom_of(number)] = atom_of(image.cell);
    }
    return true;
}

static bool set_swap(Finder *finder, Value first, Value second) {
    finder->steps_left -= defnf_extent(finder->theory.defnf);
    VEC_EACH (store, &finder->grounding->all_stores)
        if (!swap_in_store(finder, *store, (Value[]){first, second}))
            return false;
    return true;
}

static bool are_interchangeable(Finder *finder, Value first, Value second) {
    if (!set_swap(finder, first, second) || !swap_is_proper(finder->theory, finder->swap))
        return false;
    Fingerprint moved = fingerprint_of(finder->scratch, finder->theory, finder->swap);
    return !memcmp(&moved, &finder->unmoved, sizeof moved);
}

/* Swaps of neighbours give every permutation of a class. */
static void search_type(Finder *finder, Pool *pool, Symmetries *symmetries) {
    const Element *elements = elements_by_role(finder);
    finder->steps_left -= (double)finder->theory.defnf->atoms.count;
    for (size_t at = 1, failures = 0; at < finder->domain->size && failures < MOST_FAILURES && finder->steps_left > 0;
         at++) {
        if (!elements[at].role || elements[at].role != elements[at - 1].role)
            continue;
        bool is_symmetry = are_interchangeable(finder, domain_at(finder->domain, elements[at - 1].position),
                                               domain_at(finder->domain, elements[at].position));
        failures = is_symmetry ? 0 : failures + 1;
        if (is_symmetry)
            symmetries_add(pool, symmetries, finder->theory.defnf, finder->swap);
    }
}

static bool is_topmost(const Type *type) {
    VEC_EACH (supertype, &type->supertypes)
        if (!(*supertype)->builtin)
            return false;
    return true;
}

const Symmetries *grounding_symmetries(const Grounding *grounding, Pool *pool, CostedTheory theory) {
    const Defnf *defnf = theory.defnf;
    double steps = grounding->context->tuning->symmetry_steps;
    if (defnf_has_quantities(defnf) || defnf_has_rationals(defnf) || defnf->schemas.count || grounding->is_refuted ||
        2 * defnf_extent(defnf) > steps)
        return NULL;
    Pool *scratch = pool_new(pool);
    Finder finder = {grounding,          scratch, theory, find_roles(scratch, theory), swap_new(scratch, defnf),
                     .steps_left = steps};
    VEC_EACH (store, &grounding->all_stores)
        for (size_t entry = 0; !(*store)->coding && entry < (*store)->map.entries.count; entry++)
            finder.swap.atoms[atom_of(tuple_map_number(&(*store)->map, entry))] =
                atom_of(tuple_map_number(&(*store)->map, entry));
    finder.unmoved = fingerprint_of(scratch, theory, finder.swap);
    Symmetries *symmetries = POOL_NEW(pool, Symmetries);
    VEC_EACH (type, &grounding->given->vocabulary->types) {
        finder.type = *type;
        finder.domain = structure_domain(grounding->given, *type);
        if (is_topmost(*type) && finder.domain->size > 1 && finder.domain->size <= MOST_ELEMENTS &&
            finder.steps_left > 0)
            search_type(&finder, pool, symmetries);
    }
    pool_free(scratch);
    return symmetries->ends.count ? symmetries : NULL;
}
