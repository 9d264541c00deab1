#include "logic/odometer.h"

#include "core/context.h"

typedef struct Wheel {
    const Domain *domain; /* listed, so that positions ascend */
    uint64_t position;
} Wheel;

static const Domain *listed_domain(Pool *pool, const Symbol *symbol, const Domain *domain) {
    if (domain->size >= SIZE_HUGE)
        context_error(pool_context(pool), symbol->span, "the tuples of '%s' cannot be listed, since '%s' is %s",
                      symbol->name, domain->type->name, domain->size == SIZE_HUGE ? "too large" : "infinite");
    if (domain->kind == DOMAIN_LISTED)
        return domain;
    Domain *listed = domain_new(pool, domain->universe, domain->type);
    domain_add_all(listed, domain);
    domain_seal(listed);
    return listed;
}

Odometer odometer_new(Pool *pool, const Structure *structure, const Symbol *symbol, uint32_t first, uint32_t end,
                      Value *tuple) {
    Odometer odometer = {.width = end - first, .tuple = tuple, .done = true};
    for (uint32_t at = first; at < end; at++)
        if (!structure_domain(structure, symbol->types[at])->size)
            return odometer;
    odometer.wheels = POOL_ARRAY(pool, Wheel, odometer.width);
    for (uint32_t at = first; at < end; at++)
        odometer.wheels[at - first].domain =
            listed_domain(pool, symbol, structure_domain(structure, symbol->types[at]));
    odometer_restart(&odometer);
    return odometer;
}

void odometer_restart(Odometer *odometer) {
    odometer->done = !odometer->wheels;
    for (uint32_t at = 0; odometer->wheels && at < odometer->width; at++) {
        odometer->wheels[at].position = 0;
        odometer->tuple[at] = domain_at(odometer->wheels[at].domain, 0);
    }
}

void odometer_advance(Odometer *odometer) {
    for (uint32_t at = odometer->width; at--;) {
        Wheel *wheel = &odometer->wheels[at];
        if (++wheel->position == wheel->domain->size)
            wheel->position = 0;
        odometer->tuple[at] = domain_at(wheel->domain, wheel->position);
        if (wheel->position)
            return;
    }
    odometer->done = true;
}
