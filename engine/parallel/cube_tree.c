#include "engine/parallel/cube_tree.h"

#include "core/context.h"

struct Account {
    Share share; /* of an unused one: the next unused */
    mpz_ptr sum, scale, factor;
    uint32_t open; /* its terms and factors that are not finished */
    uint32_t open_factors;
    uint32_t number; /* from 1 while it is being recorded, otherwise 0 */
};

static Account *open_account(CubeTree *tree, Share share) {
    Pool *pool = tree->pool;
    Account *account = tree->unused;
    if (account) {
        tree->unused = account->share.account;
    } else {
        account = POOL_NEW(pool, Account);
        *account = (Account){.sum = big_new(pool), .scale = big_new(pool), .factor = big_new(pool)};
    }
    account->share = share;
    return account;
}

void cube_tree_init(CubeTree *tree, Pool *pool) {
    *tree = (CubeTree){.pool = pool, .count = big_new(pool), .scale = big_new(pool), .factor = big_new(pool)};
    tree->root = open_account(tree, (Share){0});
    mpz_set_si(tree->root->scale, 1);
}

static void open_share(Share share) {
    share.account->open++;
    share.account->open_factors += share.is_factor;
}

static void add_task(CubeTree *tree, Share share, Reader cube, uint32_t origin) {
    if (!cube.left)
        return;
    Task task = {{.pool = tree->pool}, share, origin};
    set_words(&task.cube, cube);
    vec_push(tree->pool, &tree->waiting, task);
    open_share(share);
}

void cube_tree_add(CubeTree *tree, Reader cube) {
    add_task(tree, (Share){tree->root, false}, cube, 0);
}

/* Enters `tree->count`. */
static void enter(CubeTree *tree, Share share) {
    Account *account = share.account;
    tree->absorptions += share.is_factor && !mpz_sgn(tree->count);
    if (share.is_factor) {
        mpz_mul(account->factor, account->factor, tree->count);
    } else {
        mpz_mul(tree->count, tree->count, account->scale);
        mpz_add(account->sum, account->sum, tree->count);
    }
}

static void add_product(Account *account) {
    mpz_add(account->sum, account->sum, account->factor);
    mpz_set_si(account->factor, 0);
}

void cube_tree_finish(CubeTree *tree, Task *task, Reader count) {
    mpz_set_si(tree->count, 0);
    if (count.left)
        take_big(&count, tree->count);
    for (Share share = task->share;;) {
        Account *account = share.account;
        enter(tree, share);
        if (share.is_factor && !--account->open_factors)
            add_product(account);
        if (--account->open || account == tree->root)
            break;
        mpz_set(tree->count, account->sum);
        share = account->share;
        account->share.account = tree->unused;
        tree->unused = account;
    }
    vec_release(tree->pool, &task->cube);
}

void put_count_split(Words *words, const CountSplit *split) {
    put_list(words, split->kept.items, split->kept.count);
    put_list(words, split->later_branches.items, split->later_branches.count);
    put_list(words, split->later_parts.items, split->later_parts.count);
    put_big(words, split->sum);
    put_big(words, split->scale);
    put_big(words, split->factor);
}

void cube_tree_divide(CubeTree *tree, Task *task, Reader division) {
    Reader kept = take_list(&division), term = take_list(&division), factor = {0};
    Share term_share = task->share;
    if (division.left) {
        factor = take_list(&division);
        take_big(&division, tree->count);
        take_big(&division, tree->scale);
        take_big(&division, tree->factor);
        if (task->share.is_factor || factor.left || mpz_cmp_ui(tree->scale, 1) || mpz_cmp_ui(tree->factor, 1)) {
            Account *account = open_account(tree, task->share);
            mpz_set(account->sum, tree->count);
            mpz_set(account->scale, tree->scale);
            mpz_set(account->factor, tree->factor);
            task->share = (Share){account, true};
            open_share(task->share);
            term_share = (Share){account, false};
        } else {
            enter(tree, task->share);
        }
    }
    add_task(tree, term_share, term, task->origin);
    add_task(tree, task->share, factor, task->origin);
    set_words(&task->cube, kept);
}

bool cube_tree_is_moot(const CubeTree *tree, const Task *task) {
    for (Share share = task->share; tree->absorptions && share.account; share = share.account->share)
        if (share.is_factor && !mpz_sgn(share.account->factor))
            return true;
    return false;
}

void cube_tree_settle(CubeTree *tree, mpz_srcptr answer) {
    mpz_set(tree->root->sum, answer);
}

mpz_srcptr cube_tree_answer(const CubeTree *tree) {
    return tree->root->open ? NULL : tree->root->sum;
}

typedef VEC(Account *) AccountVec;

static void number_accounts(Pool *pool, AccountVec *accounts, Account *account) {
    for (; account && !account->number; account = account->share.account) {
        vec_push(pool, accounts, account);
        account->number = (uint32_t)accounts->count;
    }
}

static void put_share(Words *words, Share share) {
    put_word(words, share.account ? 2 * share.account->number + share.is_factor : 0);
}

static void put_task(Words *words, const Task *task) {
    put_share(words, task->share);
    put_list(words, task->cube.items, task->cube.count);
}

void put_cube_tree(Words *words, const CubeTree *tree, const Task *const *under_way, size_t count) {
    AccountVec accounts = {0};
    number_accounts(words->pool, &accounts, tree->root);
    VEC_EACH (task, &tree->waiting)
        number_accounts(words->pool, &accounts, task->share.account);
    for (size_t i = 0; i < count; i++)
        number_accounts(words->pool, &accounts, under_way[i]->share.account);
    put_word(words, (uint32_t)accounts.count);
    VEC_EACH (account, &accounts) {
        put_share(words, (*account)->share);
        put_big(words, (*account)->sum);
        put_big(words, (*account)->scale);
        put_big(words, (*account)->factor);
    }
    put_word(words, (uint32_t)(tree->waiting.count + count));
    VEC_EACH (task, &tree->waiting)
        put_task(words, task);
    for (size_t i = 0; i < count; i++)
        put_task(words, under_way[i]);
    VEC_EACH (account, &accounts)
        (*account)->number = 0;
    vec_release(words->pool, &accounts);
}

static Share take_share(Reader *reader, const AccountVec *accounts) {
    uint32_t word = take_word(reader);
    if (word / 2 > accounts->count)
        context_error(reader->context, (Span){0}, "a record of the work done so far is damaged: an account is missing");
    return (Share){word / 2 ? accounts->items[word / 2 - 1] : NULL, word % 2};
}

void take_cube_tree(Reader *reader, CubeTree *tree) {
    AccountVec accounts = {0};
    for (uint32_t left = take_word(reader); left; left--)
        vec_push(tree->pool, &accounts, accounts.count ? open_account(tree, (Share){0}) : tree->root);
    VEC_EACH (account, &accounts) {
        (*account)->share = take_share(reader, &accounts);
        if ((*account)->share.account)
            open_share((*account)->share);
        take_big(reader, (*account)->sum);
        take_big(reader, (*account)->scale);
        take_big(reader, (*account)->factor);
    }
    for (uint32_t left = take_word(reader); left; left--) {
        Share share = take_share(reader, &accounts);
        add_task(tree, share.account ? share : (Share){tree->root, false}, take_list(reader), 0);
    }
    VEC_EACH (account, &accounts)
        if (!(*account)->open_factors) /* a record may still hold a finished product apart */
            add_product(*account);
    tree->absorptions = 1;
    vec_release(tree->pool, &accounts);
}
