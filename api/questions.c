/* The questions that have one answer: check, count, query and ground. */
#include "api/handles.h"

#include "inference/blocks.h"
#include "inference/counting.h"
#include "inference/evaluate.h"
#include "inference/ground.h"

const char *api_count_text(Pool *pool, const Count *count) {
    Writer writer = {.pool = pool};
    write_count(&writer, count, SIZE_MAX);
    return writer_text(&writer);
}

static void check(Call *call) {
    Problem problem = api_problem(call->base, call->pool, NULL);
    warn_of_slips(problem.theory, problem.structure);
}

justid_status justid_check(justid_base *base) {
    return api_call(&(Call){.base = base}, check);
}

static void count_all(Call *call) {
    Problem problem = api_problem(call->base, call->pool, NULL);
    warn_of_slips(problem.theory, problem.structure);
    *(const char **)call->subject = api_count_text(call->base->last, problem_count(call->pool, &problem));
}

justid_status justid_count(justid_base *base, const char **count) {
    *count = NULL;
    return api_call(&(Call){.base = base, .subject = count}, count_all);
}

static void run_query(Call *call) {
    const Query *query = choose_block(call->base->knowledge, BLOCK_QUERY, call->name)->query;
    Pool *scratch = pool_new(call->pool);
    Table table = answer_query(scratch, query, api_problem(call->base, scratch, query->vocabulary).structure);
    justid_rows *rows = call->handle = rows_named(call->pool, "");
    for (uint32_t at = 0; at < query->variables.count; at++)
        vec_push(call->pool, &rows->columns, query->variables.items[at]->name);
    rows_put_table(rows, &table, query_types(scratch, query));
    pool_free(scratch);
}

justid_status justid_query(justid_base *base, const char *query, justid_rows **rows) {
    return api_rows_call((Call){.base = base, .name = query}, run_query, rows);
}

static void run_grounder(Call *call) {
    Problem problem = api_problem(call->base, call->pool, NULL);
    Writer writer = {.pool = call->base->last};
    write_grounding(&writer, call->pool, &problem, (GroundFormat){0});
    *(const char **)call->subject = writer_text(&writer);
}

justid_status justid_ground(justid_base *base, const char **text) {
    *text = NULL;
    return api_call(&(Call){.base = base, .subject = text}, run_grounder);
}
