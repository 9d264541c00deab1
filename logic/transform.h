/* Theories made from theories. Each result lives in `pool`; all but a clone share nodes with the original. */
#ifndef LOGIC_TRANSFORM_H
#define LOGIC_TRANSFORM_H

#include "logic/theory.h"

/* Without sentences or definitions, but with the name and the place of `theory`. */
Theory *theory_like(Pool *pool, const Theory *theory, const Vocabulary *vocabulary);

Theory *theory_clone(Pool *pool, const Theory *theory);

/* A copy with variables of its own, whose slots are `offset` higher. */
Rule rule_clone(Pool *pool, const Rule *rule, uint32_t offset);

/* Adds to `theory` that one of the sentences of `claims` is false. */
void theory_deny(Pool *pool, Theory *theory, const Theory *claims);

/* These three keep the models. */
Theory *theory_flatten(Pool *pool, const Theory *theory);        /* joins nested connectives of one kind */
Theory *theory_push_negations(Pool *pool, const Theory *theory); /* down to the atoms */
Theory *theory_remove_nesting(Pool *pool, const Theory *theory); /* functions occur only as in F(x) = y */

/* Each definition gives way to Clark's completion of it. */
Theory *theory_complete(Pool *pool, const Theory *theory);

/* A theory over a wider vocabulary whose models are, one for one, those of `theory` when definitions are read by the
 * stable semantics. `copies` remembers the added symbols from call to call, and belongs to the knowledge base's pool.
 */
Theory *theory_stable(Pool *pool, const Theory *theory, SymbolVec *copies);

typedef enum Semantics {
    SEMANTICS_WELL_FOUNDED,
    SEMANTICS_COMPLETION,
    SEMANTICS_STABLE,
    SEMANTICS_KRIPKE_KLEENE,
    SEMANTICS_COINDUCTION,
} Semantics;

/* These two change a theory of the knowledge base's pool. Hidden symbols go into a vocabulary of the theory's own, with
 * the name of the one that it had. */
void theory_add_definition(Theory *theory, const Definition *definition, Semantics semantics);
Symbol *theory_add_hidden(Theory *theory, SymbolKind kind, const char *name, Type *const *types, uint32_t arity,
                          Span span);

/* Fresh variables over a symbol's types, in slots from 0, and the atom over them. */
Variables symbol_variables(Pool *pool, const Symbol *symbol, Span span);
const Term **variable_terms(Pool *pool, Variables variables);
const Formula *formula_over(Pool *pool, const Symbol *symbol, const Term *const *terms, Span span);

/* `body` itself if there are no variables. */
const Formula *formula_close(Pool *pool, FormulaKind kind, Variables variables, const Formula *body);

/* The distinct heads, in order of their first rules. */
SymbolVec definition_heads(Pool *pool, const Definition *definition);

#endif
