/* Each atom on a cycle becomes open and gets a level, in binary. A true atom needs a direct justification from lower
 * levels, and a false one from levels that are no higher, so that only negative literals can form a cycle. */
#include "defnf/levels.h"

#include "core/context.h"
#include "defnf/components.h"

typedef struct Levels {
    Defnf *defnf;
    Components components;
    AtomInfo *rules; /* by atom, as they were */
    Atom *first_bit; /* by atom */
    LiteralVec body;
} Levels;

static int bit_count(const Component *component) {
    int bits = 0;
    while ((component->size - 1) >> bits)
        bits++;
    return bits;
}

static Literal is_lower(Levels *levels, Atom left, Atom right, int bits) {
    Literal lower = LITERAL_FALSE;
    for (int bit = 0; bit < bits && left != right; bit++) {
        context_poll(pool_context(levels->components.pool));
        Literal zero = negative(levels->first_bit[left] + bit), one = positive(levels->first_bit[right] + bit);
        Literal smaller = defnf_and(levels->defnf, (Literal[]){zero, one}, 2);
        Literal no_greater = defnf_or(levels->defnf, (Literal[]){zero, one}, 2);
        Literal kept = defnf_and(levels->defnf, (Literal[]){no_greater, lower}, 2);
        lower = defnf_or(levels->defnf, (Literal[]){smaller, kept}, 2);
    }
    return lower;
}

static void demand_justification(Levels *levels, Literal literal) {
    Atom atom = atom_of(literal);
    AtomInfo rule = levels->rules[atom];
    uint32_t number = component_of(&levels->components, atom);
    const Component *component = &levels->components.list.items[number];
    levels->body.count = 0;
    for (size_t i = 0; i < rule.size; i++) {
        Literal child = levels->defnf->bodies.items[rule.start + i] ^ is_negative(literal), ordered = LITERAL_TRUE;
        if (component_of(&levels->components, atom_of(child)) == number) {
            if (!is_negative(literal))
                ordered = is_lower(levels, atom_of(child), atom, bit_count(component));
            else if (component->negation)
                ordered = negate(is_lower(levels, atom, atom_of(child), bit_count(component)));
        }
        vec_push(levels->components.pool, &levels->body, defnf_and(levels->defnf, (Literal[]){child, ordered}, 2));
    }
    bool all = (rule.kind == ATOM_AND) != is_negative(literal);
    Literal justified = (all ? defnf_and : defnf_or)(levels->defnf, levels->body.items, levels->body.count);
    defnf_add_clause(levels->defnf, (Literal[]){negate(literal), justified}, 2);
}

void defnf_break_cycles(Defnf *defnf) {
    Pool *pool = pool_new(defnf->pool);
    Levels levels = {defnf, .components.pool = pool};
    components_update(&levels.components, defnf);
    levels.rules = pool_copy(pool, defnf->atoms.items, defnf->atoms.count, sizeof(AtomInfo));
    levels.first_bit = POOL_ARRAY(pool, Atom, defnf->atoms.count);
    VEC_EACH (member, &levels.components.members) {
        defnf->atoms.items[*member] = (AtomInfo){.kind = ATOM_OPEN};
        levels.first_bit[*member] = (Atom)defnf->atoms.count;
        for (int bits = bit_count(&levels.components.list.items[component_of(&levels.components, *member)]); bits;
             bits--)
            defnf_add_open(defnf);
    }
    VEC_EACH (member, &levels.components.members) {
        demand_justification(&levels, positive(*member));
        demand_justification(&levels, negative(*member));
    }
    pool_free(pool);
}
