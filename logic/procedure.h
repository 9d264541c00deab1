/* Asking the procedure that a structure gives for a symbol. */
#ifndef LOGIC_PROCEDURE_H
#define LOGIC_PROCEDURE_H

#include "logic/base.h"

/* 1 or 0 for a predicate. For a function, an element of `range` or VALUE_UNDEFINED. */
Value procedure_answer(KnowledgeBase *base, const Procedure *procedure, const Symbol *symbol, const Value *arguments,
                       const Domain *range);

#endif
