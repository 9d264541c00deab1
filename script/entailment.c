/* Questions about every structure at once. Types that the vocabulary leaves open are tried at each small size, which
 * finds a model or, where small models are known to suffice, shows that there is none. */
#include "logic/small_models.h"
#include "logic/transform.h"
#include "script/question.h"

enum { MOST_STRUCTURES = 1000, LARGEST_GUESS = 6 };

typedef struct Sizes {
    Structure *empty;
    TypeVec types; /* the open ones */
    uint64_t *now, *most;
} Sizes;

/* Whether the numbers from 1 up may be its elements, whatever the other open types hold of those. */
static bool can_be_numbered(const Type *type) {
    VEC_EACH (subtype, &type->subtypes)
        if (!is_given_by_structure(*subtype))
            return false;
    VEC_EACH (above, &type->ancestors)
        if (!is_given_by_structure(*above) && (!(*above)->builtin || (*above)->builtin > BUILTIN_FLOAT))
            return false;
    return !type->calendar && !type->home->is_fodot;
}

static bool next_sizes(Sizes *sizes) {
    for (size_t i = 0; i < sizes->types.count; i++) {
        if (sizes->now[i]++ < sizes->most[i])
            return true;
        sizes->now[i] = 0;
    }
    return false;
}

/* NULL if a type would be larger than one above it. */
static Structure *structure_of_sizes(Pool *pool, const Sizes *sizes) {
    Structure *structure = structure_new(pool, sizes->empty->vocabulary, NULL);
    for (size_t i = 0; i < sizes->types.count; i++) {
        Domain *domain = domain_new(pool, structure->vocabulary->base->universe, sizes->types.items[i]);
        if (sizes->now[i])
            domain_add(domain, 1, (Value)sizes->now[i]);
        domain_seal(domain);
        structure_set_domain(structure, domain->type, domain);
    }
    VEC_EACH (type, &sizes->types)
        VEC_EACH (above, &(*type)->supertypes)
            if (structure_domain(structure, *type)->size > structure_domain(structure, *above)->size)
                return NULL;
    return structure;
}

static Truth has_model_within(Call *call, const Theory *theory, Sizes *sizes) {
    Truth found = TRUTH_FALSE;
    memset(sizes->now, 0, sizes->types.count * sizeof *sizes->now);
    do {
        Pool *pool = pool_new(call_pool(call));
        const Structure *structure = structure_of_sizes(pool, sizes);
        if (structure) {
            Question question = question_new(call, pool, theory, structure, NULL);
            found = find_verdict(call, &question);
        }
        pool_free(pool);
    } while (found == TRUTH_FALSE && next_sizes(sizes));
    return found;
}

static bool are_few(const Sizes *sizes) {
    uint64_t structures = 1;
    for (size_t i = 0; i < sizes->types.count; i++)
        structures = size_multiply(structures, sizes->most[i] + 1);
    return structures <= MOST_STRUCTURES;
}

static Truth decide_by_small_models(Call *call, const Theory *theory, Sizes *sizes) {
    bool is_bounded = bound_small_models(call_pool(call), theory, sizes->empty, &sizes->types, sizes->most);
    return is_bounded && are_few(sizes) ? has_model_within(call, theory, sizes) : TRUTH_UNKNOWN;
}

static Truth guess_a_model(Call *call, const Theory *theory, Sizes *sizes) {
    uint64_t largest = LARGEST_GUESS + 1;
    do {
        largest--;
        for (size_t i = 0; i < sizes->types.count; i++)
            sizes->most[i] = largest;
    } while (!are_few(sizes));
    return has_model_within(call, theory, sizes) == TRUTH_TRUE ? TRUTH_TRUE : TRUTH_UNKNOWN;
}

/* Every model of a definition is one of its completion, so that can refute but not confirm. */
static Truth search_open_types(Call *call, const Theory *theory, Sizes *sizes) {
    VEC_EACH (type, &sizes->types)
        if (!can_be_numbered(*type))
            return TRUTH_UNKNOWN;
    Truth found = decide_by_small_models(call, theory_complete(call_pool(call), theory), sizes);
    if (found == TRUTH_FALSE || (found == TRUTH_TRUE && !theory->definitions.count))
        return found;
    return guess_a_model(call, theory, sizes);
}

Truth has_any_model(Call *call, const Theory *theory) {
    Pool *pool = call_pool(call);
    Sizes sizes = {.empty = structure_new(pool, theory->vocabulary, NULL)};
    VEC_EACH (type, &theory->vocabulary->types)
        if (is_given_by_structure(*type))
            vec_push(pool, &sizes.types, *type);
    sizes.now = pool_block(pool, sizes.types.count + 1, sizeof *sizes.now);
    sizes.most = pool_block(pool, sizes.types.count + 1, sizeof *sizes.most);
    Truth found = (sizes.types.count ? search_open_types : has_model_within)(call, theory, &sizes);
    if (found == TRUTH_UNKNOWN && sizes.types.count)
        report(
            call->script->context, SEVERITY_WARNING, caller_span(call),
            "%s found neither a proof nor a counterexample, and gives nil; it can decide if the vocabulary lists the "
            "elements of '%s'%s",
            call->native->name, sizes.types.items[0]->name, sizes.types.count > 1 ? " and of the other types" : "");
    return found;
}
