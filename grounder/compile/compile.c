/* From a formula to a node in negation normal form. */
#include "grounder/compile/node.h"

Compiler compiler_new(Grounding *grounding, Pool *pool, const Layer *layer, uint32_t slot_count) {
    return (Compiler){.grounding = grounding,
                      .pool = pool,
                      .database = layer ? layer->database : grounding->database,
                      .layer = layer,
                      .slot_count = slot_count,
                      .written_slots = slot_count};
}

Variable *fresh_variable(Pool *pool, uint32_t *slot_count, Type *type, Span span) {
    return variable_new(pool, "value", type, (*slot_count)++, span);
}

Store *compiler_store(Compiler *compiler, const Symbol *symbol) {
    Store *own = compiler->layer ? compiler->grounding->own[symbol->id] : NULL;
    return own ? own : store_of(compiler->grounding, symbol);
}

void add_conjuncts(Pool *pool, ConditionVec *conditions, const Formula *formula, bool negated) {
    context_poll(pool_context(pool));
    bool is_junction = formula->kind == FORMULA_AND || formula->kind == FORMULA_OR;
    if (formula->kind == FORMULA_NOT) {
        add_conjuncts(pool, conditions, formula->operands[0], !negated);
    } else if (is_junction && (formula->count == 1 || negated == (formula->kind == FORMULA_OR))) {
        for (uint32_t at = 0; at < formula->count; at++)
            add_conjuncts(pool, conditions, formula->operands[at], negated);
    } else if (formula->kind == FORMULA_IMPLIES && negated) {
        add_conjuncts(pool, conditions, formula->operands[0], false);
        add_conjuncts(pool, conditions, formula->operands[1], true);
    } else {
        vec_push(pool, conditions, (Condition){formula, negated, true});
    }
}

const Formula *conjunction_of(Pool *pool, const Condition *conditions, size_t count) {
    const Formula **conjuncts = POOL_ARRAY(pool, const Formula *, count);
    for (size_t at = 0; at < count; at++) {
        const Formula *formula = conditions[at].formula;
        conjuncts[at] = conditions[at].negated ? formula_not(pool, formula, formula->span) : formula;
    }
    return formula_junction(pool, FORMULA_AND, conjuncts, count, count ? conjuncts[0]->span : NO_SPAN);
}

static Node *node_new(Compiler *compiler, NodeKind kind, Span span) {
    Node *node = POOL_NEW(compiler->pool, Node);
    node->kind = kind;
    node->span = span;
    return node;
}

static void add_child(Node *node, Node *child) {
    node->children[node->count++] = child;
    node->on_cycle |= child->on_cycle;
}

/* Tests come first, since they may spare the rest. In a disjunction, a conjunction to distribute over comes last. */
static void order_children(Node *node) {
    for (uint32_t at = 0, tests = 0; at < node->count; at++) {
        Node *child = node->children[at];
        if (child->kind == NODE_TEST) {
            node->children[at] = node->children[tests];
            node->children[tests++] = child;
        }
    }
    for (uint32_t at = node->count; node->kind == NODE_OR && at--;) {
        Node *child = node->children[at];
        bool is_type = child->kind == NODE_RELATION && child->domain;
        if (is_conjunctive(child) && !child->memo && !is_type) {
            node->children[at] = node->children[node->count - 1];
            node->children[node->count - 1] = child;
            break;
        }
    }
}

Node *compile_junction(Compiler *compiler, NodeKind kind, const ConditionVec *conditions) {
    bool flip = kind == NODE_OR;
    if (conditions->count == 1)
        return compile_node(compiler, conditions->items[0].formula, conditions->items[0].negated != flip);
    Node *node = node_new(compiler, kind, NO_SPAN);
    node->children = POOL_ARRAY(compiler->pool, Node *, conditions->count);
    VEC_EACH (condition, conditions)
        add_child(node, compile_node(compiler, condition->formula, condition->negated != flip));
    order_children(node);
    return node;
}

static Node *compile_connective(Compiler *compiler, const Formula *formula, bool negated) {
    bool is_and = (formula->kind == FORMULA_AND) != negated;
    ConditionVec conditions = {0};
    add_conjuncts(compiler->pool, &conditions, formula, negated == is_and);
    Node *node = compile_junction(compiler, is_and ? NODE_AND : NODE_OR, &conditions);
    vec_release(compiler->pool, &conditions);
    return node;
}

/* By Kleene's tables too, the negation of `a <=> b` is `a <=> ~b`, but for the order of its conjuncts. */
static Node *compile_equivalence(Compiler *compiler, const Formula *formula, bool negated) {
    Node *node = node_new(compiler, NODE_EQUIVALENT, formula->span);
    node->children = POOL_ARRAY(compiler->pool, Node *, 2);
    add_child(node, compile_node(compiler, formula->operands[0], false));
    add_child(node, compile_node(compiler, formula->operands[1], negated));
    order_children(node);
    return node;
}

static Node *compile_quantifier(Compiler *compiler, const Formula *formula, bool negated) {
    bool is_universal = formula->kind == FORMULA_FORALL;
    Node *node = node_new(compiler, is_universal != negated ? NODE_FORALL : NODE_EXISTS, formula->span);
    VariableVec variables = {0};
    for (FormulaKind kind = formula->kind; formula->kind == kind; formula = formula->operands[0])
        vec_append(compiler->pool, &variables, formula->variables.items, formula->variables.count);
    node->loop = compile_factored_loop(compiler, node->kind, (Variables){variables.items, (uint32_t)variables.count},
                                       (Condition){formula, is_universal, true});
    node->on_cycle = node->loop.body->on_cycle;
    return node;
}

static bool note_aggregate(void *data, const Term *term) {
    *(bool *)data |= term->kind == TERM_AGGREGATE;
    return term->kind != TERM_AGGREGATE;
}

/* Whether it stands for a known term in the rule's head, all of whose variables the formula has. */
static bool is_determined(const Compiler *compiler, const Variable *variable, const Formula *formula) {
    VEC_EACH (equation, &compiler->head_equations) {
        if ((*equation)->terms[1]->variable != variable || !formula_is_known(compiler->database, *equation))
            continue;
        VEC_EACH (other, &compiler->bound)
            if (*other != variable && mentions_variable(*equation, *other) && !mentions_variable(formula, *other))
                return false;
        return true;
    }
    return false;
}

/* `!x: P(x) | ?y: Q(y)` must not take a step for each x and y. */
static Node *remember(Compiler *compiler, Node *node, const Formula *formula) {
    bool has_loop = formula->kind >= FORMULA_FORALL;
    if (!has_loop)
        formula_visit(formula, &(Visitor){.term = note_aggregate, .data = &has_loop});
    if (!has_loop || node->memo)
        return node;
    IndexVec slots = {0};
    bool recurs = false;
    VEC_EACH (variable, &compiler->bound) {
        if (mentions_variable(formula, *variable))
            vec_push(compiler->pool, &slots, (*variable)->slot);
        else
            recurs |= !is_determined(compiler, *variable, formula);
    }
    if (recurs) {
        node->memo = POOL_NEW(compiler->pool, Memo);
        *node->memo = (Memo){slots, tuple_map_hashed(compiler->pool, (uint32_t)slots.count)};
    }
    return node;
}

Node *compile_node(Compiler *compiler, const Formula *formula, bool negated) {
    context_poll(compiler->grounding->context);
    if (formula->kind == FORMULA_NOT)
        return compile_node(compiler, formula->operands[0], !negated);
    if (formula_is_known(compiler->database, formula)) {
        Node *node = node_new(compiler, NODE_TEST, formula->span);
        node->test = compile_formula(compiler->pool, compiler->database, formula);
        node->negated = negated;
        return node;
    }
    switch (formula->kind) {
    case FORMULA_AND:
    case FORMULA_OR:
    case FORMULA_IMPLIES:
        return compile_connective(compiler, formula, negated);
    case FORMULA_EQUIVALENT:
        return compile_equivalence(compiler, formula, negated);
    case FORMULA_FORALL:
    case FORMULA_EXISTS:
        return remember(compiler, compile_quantifier(compiler, formula, negated), formula);
    default:
        return remember(compiler, compile_atomic(compiler, formula, negated), formula);
    }
}

void mark_own(Grounding *grounding, const Layer *layer, bool is_own) {
    VEC_EACH (store, &layer->stores)
        grounding->own[(*store)->symbol->id] = is_own ? *store : NULL;
}
