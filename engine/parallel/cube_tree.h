/* The account of a run: the cubes that are not finished, and how their counts combine with what is. At every moment
 * the answer follows from the cube tree and the counts of those cubes alone, so no lost worker can falsify it. */
#ifndef ENGINE_PARALLEL_CUBE_TREE_H
#define ENGINE_PARALLEL_CUBE_TREE_H

#include "engine/count/search.h"
#include "engine/parallel/serialise.h"

/* Stands for  sum + scale * (its terms) + factor * (its factors),  each of which is a cube or another account. */
typedef struct Account Account;

typedef struct Share {
    Account *account;
    bool is_factor;
} Share;

typedef struct Task {
    Words cube;
    Share share;
    uint32_t origin; /* the stretch of work that it came out of, for the profile */
} Task;

typedef struct CubeTree {
    Pool *pool;
    Account *root, *unused;
    VEC(Task) waiting;    /* the last is handed out first */
    uint64_t absorptions; /* how often a zero factor has made other cubes moot */
    mpz_ptr count, scale, factor;
} CubeTree;

void cube_tree_init(CubeTree *tree, Pool *pool);

/* One more cube whose count adds to the answer. */
void cube_tree_add(CubeTree *tree, Reader cube);

/* `count` is the rest of a MESSAGE_DONE, and nothing means 0. */
void cube_tree_finish(CubeTree *tree, Task *task, Reader count);

/* `division` is the rest of a MESSAGE_DIVIDED: the kept cube, which `task` then is, and a term, which may be empty. For
 * a count, a factor follows, which may be empty too, and then the numbers of an account. */
void cube_tree_divide(CubeTree *tree, Task *task, Reader division);
void put_count_split(Words *words, const CountSplit *split);

bool cube_tree_is_moot(const CubeTree *tree, const Task *task);

/* For a tree without cubes: the answer is known. */
void cube_tree_settle(CubeTree *tree, mpz_srcptr answer);

/* NULL while cubes are open. */
mpz_srcptr cube_tree_answer(const CubeTree *tree);

/* The tasks under way are recorded as waiting. */
void put_cube_tree(Words *words, const CubeTree *tree, const Task *const *under_way, size_t count);
void take_cube_tree(Reader *reader, CubeTree *tree);

#endif
