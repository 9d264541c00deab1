#include "defnf/sharing.h"

#include "core/context.h"
#include "core/hash.h"

enum { FIRST_SLOTS = 64, LONGEST_CHAIN = 8, LINKS_AT_ONCE = 64 };

static uint32_t hash_atom(const Defnf *defnf, Atom atom) {
    AtomKind kind = defnf_kind(defnf, atom);
    size_t size = defnf_size(defnf, atom);
    uint64_t hash = kind;
    if (kind == ATOM_EQUALS) {
        Equality equality = defnf_equality(defnf, atom);
        return (uint32_t)hash_step(hash_step(hash, equality.cell), (uint64_t)equality.value);
    }
    if (kind >= ATOM_WEIGHT)
        hash = hash_step(hash, (uint64_t)defnf_sum(defnf, atom)->bound);
    if (kind == ATOM_LINEAR)
        return (uint32_t)hash_bytes(hash, defnf_terms(defnf, atom), size * sizeof(LinearTerm));
    if (kind == ATOM_WEIGHT && defnf_sum(defnf, atom)->first_weight != UNIT_WEIGHTS)
        hash = hash_bytes(hash, defnf->weights.items + defnf_sum(defnf, atom)->first_weight, size * sizeof(int64_t));
    return (uint32_t)hash_bytes(hash, defnf_body(defnf, atom), size * sizeof(Literal));
}

static bool same_rule(const Defnf *defnf, Atom left, Atom right) {
    AtomKind kind = defnf_kind(defnf, left);
    size_t size = defnf_size(defnf, left);
    if (kind != defnf_kind(defnf, right) || size != defnf_size(defnf, right))
        return false;
    if (kind == ATOM_EQUALS) {
        Equality first = defnf_equality(defnf, left), second = defnf_equality(defnf, right);
        return first.cell == second.cell && first.value == second.value;
    }
    if (kind >= ATOM_WEIGHT && defnf_sum(defnf, left)->bound != defnf_sum(defnf, right)->bound)
        return false;
    if (kind == ATOM_LINEAR)
        return !memcmp(defnf_terms(defnf, left), defnf_terms(defnf, right), size * sizeof(LinearTerm));
    for (size_t i = 0; kind == ATOM_WEIGHT && i < size; i++)
        if (defnf_weight_at(defnf, left, i) != defnf_weight_at(defnf, right, i))
            return false;
    return !memcmp(defnf_body(defnf, left), defnf_body(defnf, right), size * sizeof(Literal));
}

static void take_back_last_atom(Defnf *defnf) {
    AtomInfo info = vec_pop(&defnf->atoms);
    if (info.kind == ATOM_EQUALS)
        defnf->equalities.count--;
    else if (info.kind == ATOM_LINEAR)
        defnf->terms.count -= info.size;
    else
        defnf->bodies.count -= info.size;
    if (info.kind >= ATOM_WEIGHT && vec_pop(&defnf->sums).first_weight != UNIT_WEIGHTS)
        defnf->weights.count -= info.size;
}

static void grow_table(Defnf *defnf) {
    Sharing *sharing = defnf->sharing;
    size_t count = sharing->slots.count ? 2 * sharing->slots.count : FIRST_SLOTS;
    SharedSlot *slots = pool_block(defnf->pool, count, sizeof *slots);
    VEC_EACH (old, &sharing->slots) {
        if (old->atom == TRUE_ATOM)
            continue;
        size_t at = old->hash & (count - 1);
        while (slots[at].atom != TRUE_ATOM)
            at = (at + 1) & (count - 1);
        slots[at] = *old;
    }
    pool_release(defnf->pool, sharing->slots.items);
    sharing->slots.items = slots;
    sharing->slots.count = sharing->slots.capacity = count;
}

static Atom share_by_table(Defnf *defnf, Atom atom) {
    Sharing *sharing = defnf->sharing;
    if (4 * sharing->used >= 3 * sharing->slots.count)
        grow_table(defnf);
    uint32_t hash = hash_atom(defnf, atom);
    size_t mask = sharing->slots.count - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        SharedSlot *slot = &sharing->slots.items[at];
        if (slot->atom == TRUE_ATOM) {
            *slot = (SharedSlot){hash, atom};
            sharing->used++;
            return atom;
        }
        if (slot->hash == hash && same_rule(defnf, slot->atom, atom))
            return slot->atom;
    }
}

static Atom share_by_chain(Defnf *defnf, Atom atom) {
    if (atom >= defnf->sharing->links.count)
        vec_resize(defnf->pool, &defnf->sharing->links, atom + LINKS_AT_ONCE);
    ChainLinks *links = defnf->sharing->links.items;
    Literal last = vec_last(&defnf->bodies);
    Atom *first = &links[atom_of(last)].first, *link = first;
    if (*first == NO_ATOM)
        return share_by_table(defnf, atom);
    int length = 0;
    for (; *link != TRUE_ATOM; link = &links[*link].next, length++)
        if (same_rule(defnf, *link, atom))
            return *link;
    *link = atom;
    if (length == LONGEST_CHAIN) {
        for (Atom member = *first; member != TRUE_ATOM; member = links[member].next)
            share_by_table(defnf, member);
        *first = NO_ATOM;
    }
    return atom;
}

Atom share_last_atom(Defnf *defnf) {
    Atom atom = (Atom)defnf->atoms.count - 1;
    AtomKind kind = defnf_kind(defnf, atom);
    Atom shared = kind == ATOM_AND || kind == ATOM_OR ? share_by_chain(defnf, atom) : share_by_table(defnf, atom);
    if (shared != atom)
        take_back_last_atom(defnf);
    return shared;
}
