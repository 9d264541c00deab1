/* Where the blocks of an FO-dot problem meet. Each may hold tables, and only together do they tell which cells a
 * function has, what its `else` covers and which of its cells are enumerated. The result is a theory and a structure
 * that mean the same to whatever knows nothing of FO-dot. */
#ifndef LOGIC_ASSEMBLY_H
#define LOGIC_ASSEMBLY_H

#include "logic/base.h"

/* `structure` interprets the theory's vocabulary. The result lives in `pool`, and borrows from both. It is an error if
 * a type has no table, or if a table leaves its symbol's domain or fails to cover it. `derived` may be
 * NULL; else it has the tables that definitions give to predicates that stand in signatures. */
const Structure *assemble_structure(Pool *pool, const Theory *theory, const Structure *structure,
                                    const Structure *derived);
/* Without tables, and with the sentences that the guards of the assembled structure's symbols stand for. */
const Theory *assemble_theory(Pool *pool, const Theory *theory, const Structure *assembled);

/* The tables together, over types that are as narrow as the tables alone make them. */
const Structure *draft_assembly(Pool *pool, const Theory *theory, const Structure *structure);

/* The checks of assemble_structure that one block allows. The predicates that it gives narrow their types. */
void structure_check_tables(Pool *scratch, Structure *structure);

/* An application that nothing seems to keep within `domain` is known by its span. The second gives NULL for others. */
void note_unguarded(KnowledgeBase *base, Span application, const char *domain);
const char *unguarded_domain(const KnowledgeBase *base, Span application);

#endif
