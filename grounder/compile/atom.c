/* Choosing the encoding of an atom, a type or a comparison. */
#include "grounder/compile/floats.h"
#include "grounder/compile/node.h"
#include "grounder/compile/restate.h"
#include "grounder/compile/spread.h"

/* Value by value propagates best and fixes least, so it is used up to this many steps for one comparison. */
#define STEPS_FOR_EQUALITY 300.0
#define STEPS_FOR_ORDER 64.0

/* Guards make a weak equation of a product, so one that is grounded only once may take this many. */
#define STEPS_FOR_NONLINEAR 65536.0

/* An argument of too many values is tried for each element of its place, if that has at most this many. */
enum { MOST_NAMED = 1024 };

static Node *relation_new(Compiler *compiler, Span span, bool negated, Operand *const *operands, uint32_t count) {
    Node *node = POOL_NEW(compiler->pool, Node);
    *node = (Node){.kind = NODE_RELATION, .negated = negated, .count = count, .span = span};
    node->operands = pool_copy(compiler->pool, operands, count, sizeof *operands);
    for (uint32_t at = 0; at < count; at++)
        node->on_cycle |= operands[at]->on_cycle;
    return node;
}

static Node *atom_new(Compiler *compiler, Span span, bool negated, Store *store, Operand *const *operands,
                      uint32_t count) {
    Node *node = relation_new(compiler, span, negated, operands, count);
    node->kind = NODE_ATOM;
    node->store = store;
    node->on_cycle |= store->layer && store->layer == compiler->layer;
    for (uint32_t at = 0; at < count; at++) {
        if (!operands[at]->known)
            node->kind = NODE_RELATION;
        compiler->lists_many_values |= operands[at]->size > MANY_VALUES;
    }
    return node;
}

/* A plan can run over a table only for an atom whose terms are known. So this adds `?x: P(x,y)` to `P(t,y)`. */
static const Formula *with_projection(Compiler *compiler, const Formula *atom) {
    Pool *pool = compiler->pool;
    Formula *projection = formula_atom(pool, atom->symbol, atom->terms, atom->span);
    VariableVec others = {0};
    for (uint32_t at = 0; at < atom->count; at++) {
        if (term_is_known(compiler->database, atom->terms[at]))
            continue;
        vec_push(pool, &others, fresh_variable(pool, &compiler->slot_count, atom->symbol->types[at], atom->span));
        projection->terms[at] = term_variable(pool, vec_last(&others), atom->span);
    }
    if (!others.count)
        return atom;
    Variables variables = {others.items, (uint32_t)others.count};
    return formula_binary(pool, FORMULA_AND,
                          formula_quantified(pool, FORMULA_EXISTS, variables, projection, atom->span), atom,
                          atom->span);
}

/* P(t) is `?y: t = y & P(y)`, where a plan finds fewer y than t has values. NULL if it would not. */
static const Formula *unnest(Compiler *compiler, const Formula *atom, Operand *const *operands) {
    const Interpretation *known = database_get(compiler->database, atom->symbol);
    for (uint32_t at = 0; at < atom->count; at++) {
        Type *type = atom->symbol->types[at];
        double candidates = (double)database_domain(compiler->database, type)->size;
        bool is_listed = known->rest == TRUTH_FALSE && !known->procedure;
        if (is_listed)
            candidates = (double)(known->tables[TRUTH_TRUE].count + known->tables[TRUTH_UNKNOWN].count);
        if (operands[at]->work <= MANY_VALUES || candidates >= operands[at]->work || candidates > MOST_SPELT_OUT)
            continue;
        Pool *pool = compiler->pool;
        Variable *variable = fresh_variable(pool, &compiler->slot_count, type, atom->span);
        Formula *simpler = formula_atom(pool, atom->symbol, atom->terms, atom->span);
        simpler->terms[at] = term_variable(pool, variable, atom->span);
        const Formula *equation = formula_compare(pool, COMPARE_EQUAL, atom->terms[at], simpler->terms[at], atom->span);
        Variables variables = {pool_copy(pool, &variable, 1, sizeof variable), 1};
        const Formula *test = is_listed ? with_projection(compiler, simpler) : simpler;
        return formula_quantified(pool, FORMULA_EXISTS, variables,
                                  formula_binary(pool, FORMULA_AND, equation, test, atom->span), atom->span);
    }
    return NULL;
}

static Node *compile_atom(Compiler *compiler, const Formula *formula, bool negated) {
    Operand *operands[formula->count + 1];
    for (uint32_t at = 0; at < formula->count; at++)
        operands[at] = compile_operand(compiler, formula->terms[at]);
    const Formula *unnested = unnest(compiler, formula, operands);
    if (unnested)
        return compile_node(compiler, unnested, negated);
    return atom_new(compiler, formula->span, negated, compiler_store(compiler, formula->symbol), operands,
                    formula->count);
}

/* Whether `application = other` is best taken as an atom of the function's graph. */
static bool suits_graph(const Operand *application, const Operand *other) {
    if (!application->store)
        return false;
    bool is_simple = true;
    for (uint32_t at = 0; at < application->term->count; at++)
        is_simple &= application->arguments[at]->known != NULL;
    return other->known || is_simple || application->size > MANY_VALUES;
}

static Node *graph_atom(Compiler *compiler, Span span, bool negated, const Operand *application, Operand *value) {
    uint32_t arity = application->term->count;
    Operand *operands[arity + 1];
    for (uint32_t at = 0; at < arity; at++)
        operands[at] = application->arguments[at];
    operands[arity] = value;
    return atom_new(compiler, span, negated, application->store, operands, arity + 1);
}

/* The term with `variable` in place of an argument that has far more values than its place admits, which `argument` is
 * set to. NULL if there is none. */
static const Term *name_wide_argument(Compiler *compiler, const Operand *operand, Variable **variable,
                                      const Term **argument) {
    const Term *term = operand->term;
    if (operand->known || term->kind == TERM_AGGREGATE || operand->is_on_itself)
        return NULL;
    for (uint32_t at = 0; at < term->count; at++) {
        const Operand *own = operand->arguments[at];
        const Term *simpler = name_wide_argument(compiler, own, variable, argument);
        if (!simpler && operand->store && !own->known && own->size > MOST_SPELT_OUT &&
            database_domain(compiler->database, term->symbol->types[at])->size <= MOST_NAMED) {
            *variable = fresh_variable(compiler->pool, &compiler->slot_count, term->symbol->types[at], term->span);
            *argument = own->term;
            simpler = term_variable(compiler->pool, *variable, term->span);
        }
        if (simpler) {
            Term *copy = pool_copy(compiler->pool, term, 1, sizeof *term);
            copy->arguments = pool_copy(compiler->pool, term->arguments, term->count, sizeof *term->arguments);
            copy->arguments[at] = simpler;
            return copy;
        }
    }
    return NULL;
}

/* F(t) = u is `?y: t = y & F(y) = u`, where t has too many values to list and F takes only few of them. */
static const Formula *unnest_comparison(Compiler *compiler, const Formula *comparison, Operand *const *sides) {
    Pool *pool = compiler->pool;
    Span span = comparison->span;
    for (int side = 0; side < 2; side++) {
        Variable *variable;
        const Term *argument, *term = name_wide_argument(compiler, sides[side], &variable, &argument);
        if (!term)
            continue;
        Formula *simpler =
            formula_compare(pool, comparison->comparison, comparison->terms[0], comparison->terms[1], span);
        simpler->terms[side] = term;
        const Formula *equation =
            formula_compare(pool, COMPARE_EQUAL, argument, term_variable(pool, variable, span), span);
        return formula_quantified(pool, FORMULA_EXISTS, (Variables){&variable, 1},
                                  formula_binary(pool, FORMULA_AND, equation, simpler, span), span);
    }
    return NULL;
}

/* A solver relates linear atoms over the same cells, such as `A < B` and `B < A`, but not disjunctions over values. */
static double steps_for_order(const Grounding *grounding, const Operand *small) {
    return small->known || grounding->request.lists_factors ? STEPS_FOR_ORDER
                                                            : grounding->context->tuning->ordered_pairs;
}

static Node *compile_comparison(Compiler *compiler, const Formula *formula, bool negated) {
    for (int side = 0; side < 2; side++) {
        const Term *term = formula->terms[side], *other = formula->terms[!side];
        Comparison comparison = side ? mirrored(formula->comparison) : formula->comparison;
        if (is_extreme(term) && !may_be_infinite(other) && !term_is_known(compiler->database, term))
            return compile_node(compiler, unfold_extreme(compiler->pool, term, comparison, other), negated);
    }
    Operand *left = compile_operand(compiler, formula->terms[0]), *right = compile_operand(compiler, formula->terms[1]);
    const Formula *unnested = unnest_comparison(compiler, formula, (Operand *[]){left, right});
    if (unnested)
        return compile_node(compiler, unnested, negated);
    bool is_swapped = right->known || (!left->known && right->work < left->work);
    Operand *small = is_swapped ? right : left, *large = is_swapped ? left : right;
    Comparison comparison = is_swapped ? mirrored(formula->comparison) : formula->comparison;
    const Formula *separated = small->known ? separate(compiler, large, mirrored(comparison), small->term) : NULL;
    if (separated)
        return compile_node(compiler, separated, negated);
    const Formula *cleared = clear_divisor(compiler, small, comparison, large);
    if (cleared)
        return compile_node(compiler, cleared, negated);
    const KnowledgeBase *base = compiler->grounding->base;
    bool is_equality = comparison == COMPARE_EQUAL;
    bool is_nonlinear = (left->is_nonlinear || right->is_nonlinear) && !compiler->bound.count;
    bool has_few_steps = is_equality ? large->work <= (is_nonlinear ? STEPS_FOR_NONLINEAR : STEPS_FOR_EQUALITY) ||
                                           (small->work <= STEPS_FOR_EQUALITY && suits_graph(large, small))
                                     : small->work * large->work <= steps_for_order(compiler->grounding, small);
    bool is_linear = is_numeric_term(base, left->term) && is_numeric_term(base, right->term) &&
                     (left->has_sum || right->has_sum || !has_few_steps || is_rational(large) ||
                      (small->known && is_product(large)) ||
                      (is_equality && !negated && is_measure(compiler, small) && is_measure(compiler, large))) &&
                     !(is_equality && is_listed_float(compiler, large));
    if (is_equality && !is_linear && suits_graph(large, small))
        return graph_atom(compiler, formula->span, negated, large, small);
    if (is_equality && !is_linear && suits_graph(small, large) && large->work <= MANY_VALUES)
        return graph_atom(compiler, formula->span, negated, small, large);
    Node *node = relation_new(compiler, formula->span, negated, (Operand *[]){small, large}, 2);
    node->comparison = comparison;
    node->kind = is_linear ? NODE_LINEAR : NODE_RELATION;
    compiler->lists_many_values |= large->work > MANY_VALUES && !is_integer_term(base, large->term);
    return node;
}

static Node *compile_in_type(Compiler *compiler, const Formula *formula, bool negated) {
    Operand *operand = compile_operand(compiler, formula->terms[0]);
    bool has_many = !may_be_infinite(operand->term) && operand->work > STEPS_FOR_EQUALITY;
    const Formula *range = has_many ? as_range(compiler, operand->term, formula->type) : NULL;
    if (range)
        return compile_node(compiler, range, negated);
    Node *node = relation_new(compiler, formula->span, negated, &operand, 1);
    node->domain = database_domain(compiler->database, formula->type);
    return node;
}

Node *compile_plain_atomic(Compiler *compiler, const Formula *formula, bool negated) {
    if (formula->kind == FORMULA_ATOM)
        return compile_atom(compiler, formula, negated);
    return (formula->kind == FORMULA_IN_TYPE ? compile_in_type : compile_comparison)(compiler, formula, negated);
}

static RecursiveNode *recursive_node_new(Compiler *compiler, Span span, bool negated) {
    RecursiveNode *recursive = POOL_NEW(compiler->pool, RecursiveNode);
    recursive->node = (Node){.kind = NODE_LINEAR, .negated = negated, .on_cycle = true, .span = span};
    return recursive;
}

static Node *compile_by_values(Compiler *compiler, const Formula *formula, bool negated) {
    RecursiveNode *recursive = recursive_node_new(compiler, formula->span, negated);
    recursive->spread = spread_atom(compiler, formula);
    return &recursive->node;
}

/* A spread tells more of an equation than its bounds do, but not of the two inequalities that it means. */
static Node *compile_by_bounds(Compiler *compiler, const Formula *formula, bool negated) {
    const Term *const *terms = formula->terms;
    const KnowledgeBase *base = compiler->grounding->base;
    bool has_fraction = !is_integer_term(base, terms[0]) || !is_integer_term(base, terms[1]);
    if (has_fraction && formula->comparison == COMPARE_EQUAL) {
        const Formula *below = formula_compare(compiler->pool, COMPARE_LESS_EQUAL, terms[0], terms[1], formula->span);
        const Formula *above =
            formula_compare(compiler->pool, COMPARE_GREATER_EQUAL, terms[0], terms[1], formula->span);
        return compile_node(compiler, formula_binary(compiler->pool, FORMULA_AND, below, above, formula->span),
                            negated);
    }
    Operand *left = compile_operand(compiler, formula->terms[0]), *right = compile_operand(compiler, formula->terms[1]);
    bool is_swapped = right->known || (!left->known && right->work < left->work);
    Operand *sides[] = {is_swapped ? right : left, is_swapped ? left : right};
    RecursiveNode *recursive = recursive_node_new(compiler, formula->span, negated);
    recursive->node.count = COUNT_OF(sides);
    recursive->node.operands = pool_copy(compiler->pool, sides, COUNT_OF(sides), sizeof *sides);
    recursive->node.comparison = is_swapped ? mirrored(formula->comparison) : formula->comparison;
    if (has_fraction || is_product(sides[1]))
        recursive->spread = spread_atom(compiler, formula);
    return &recursive->node;
}

/* Unfolding compares each member by itself, which tells as much as the bounds do, and of an order as much as values. */
static Node *compile_lone(Compiler *compiler, const Formula *formula, bool negated, bool is_by_bounds) {
    Cycle cycle = compiler_cycle(compiler);
    for (int side = 0; side < 2; side++) {
        const Term *term = formula->terms[side], *other = formula->terms[!side];
        Comparison comparison = side ? mirrored(formula->comparison) : formula->comparison;
        if (is_recursive_term(&cycle, other) || may_be_infinite(other))
            continue;
        if (is_extreme(term) && (is_by_bounds || comparison != COMPARE_EQUAL))
            return compile_node(compiler, unfold_extreme(compiler->pool, term, comparison, other), negated);
        if (is_by_bounds && term_is_known(compiler->database, other))
            return compile_by_bounds(compiler, formula, negated);
    }
    return compile_by_values(compiler, formula, negated);
}

Node *compile_atomic(Compiler *compiler, const Formula *formula, bool negated) {
    Cycle cycle = compiler_cycle(compiler);
    bool may_recur = compiler->layer && compiler->layer->stratum.recursive;
    Treatment treatment = may_recur ? treatment_of(compiler->pool, &cycle, formula) : TREAT_PLAINLY;
    if (treatment == TREAT_PLAINLY)
        return compile_plain_atomic(compiler, formula, negated);
    if (treatment == TREAT_AS_LINEAR)
        return compile_by_bounds(compiler, formula, negated);
    if (formula->kind == FORMULA_COMPARE)
        return compile_lone(compiler, formula, negated, treatment == TREAT_AS_LONE);
    return compile_by_values(compiler, formula, negated);
}
