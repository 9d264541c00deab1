#include "inference/optimise/branch.h"

#include "inference/optimise/relaxation.h"

enum { BUDGET = 300, ROOT_ROUNDS = 300, NODE_ROUNDS = 20 };

struct Tree {
    Progress *progress;
    Pool *pool;
    Prover prover;
    Relaxation *relaxation;
    LiteralVec path;   /* branches, and what the relaxation implied after each */
    IndexVec branches; /* the places in `path` whose other side is still to do */
    int64_t low;
};

Tree *tree_new(Progress *progress) {
    Pool *pool = pool_new(progress->pool);
    Relaxation *relaxation = relaxation_new(pool, progress->defnf, &progress->optimisation->cost);
    if (!relaxation) {
        pool_free(pool);
        return NULL;
    }
    Tree *tree = POOL_NEW(pool, Tree);
    *tree = (Tree){progress, pool, .relaxation = relaxation, .low = INT64_MIN};
    start_prover(progress, &tree->prover);
    return tree;
}

int64_t tree_lower_bound(const Tree *tree) {
    return tree->low;
}

static void close_node(Tree *tree) {
    if (!tree->branches.count) {
        raise_lower_bound(tree->progress, tree->progress->bounds.high);
        return;
    }
    tree->path.count = vec_pop(&tree->branches) + 1;
    vec_last(&tree->path) = negate(vec_last(&tree->path));
}

void tree_step(Tree *tree) {
    Progress *progress = tree->progress;
    LiteralVec *path = &tree->path;
    size_t depth = path->count;
    bool consistent = solver_propagate(tree->prover.solver, path->items, depth);
    count_work(progress, &tree->prover);
    if (!consistent) {
        close_node(tree);
        return;
    }
    Estimate estimate = relaxation_estimate(tree->relaxation, tree->prover.solver, progress->bounds.high,
                                            depth ? NODE_ROUNDS : ROOT_ROUNDS, path);
    progress->work += estimate.work;
    if (!depth) {
        tree->low = estimate.low;
        raise_lower_bound(progress, estimate.low);
    }
    if (estimate.low >= progress->bounds.high) {
        close_node(tree);
        return;
    }
    if (estimate.branch != NO_LITERAL) {
        vec_push(tree->pool, &tree->branches, (uint32_t)path->count);
        vec_push(tree->pool, path, estimate.branch);
    } else if (path->count == depth && prove(progress, &tree->prover, path->items, depth, BUDGET) != VERDICT_UNKNOWN) {
        close_node(tree);
    }
}
