/* Root clauses over open atoms. An assignment costs them nothing: they are looked at only to answer a question. */
#include "relevance/state.h"

static bool has_true_literal(const Tracker *tracker, ClauseId clause) {
    size_t size;
    const Literal *literals = defnf_clause(tracker->defnf, clause, &size);
    for (size_t i = 0; i < size; i++)
        if (state_of(tracker, literals[i])->is_true)
            return true;
    return false;
}

static void list_new_clauses(Tracker *tracker) {
    do {
        for (ClauseId clause = tracker->listed_clauses; clause < tracker->clause_count; clause++) {
            context_poll(tracker->context);
            size_t size;
            const Literal *literals = defnf_clause(tracker->defnf, clause, &size);
            for (size_t i = 0; i < size && !tracker->clause_has_node.items[clause]; i++)
                lists_add(&tracker->occurrences, literals[i], clause);
        }
    } while (lists_end_pass(&tracker->occurrences));
    tracker->listed_clauses = tracker->clause_count;
}

bool has_open_clause(Tracker *tracker, Atom atom) {
    if (tracker->listed_clauses < tracker->clause_count)
        list_new_clauses(tracker);
    const List *lists = tracker->occurrences.of_key.items;
    return lists[positive(atom)].count || lists[negative(atom)].count;
}

bool is_in_unjustified_open_clause(Tracker *tracker, Literal literal) {
    if (tracker->listed_clauses < tracker->clause_count)
        list_new_clauses(tracker);
    LISTS_EACH (clause, &tracker->occurrences, literal)
        if (!has_true_literal(tracker, *clause)) {
            lists_bring_forward(&tracker->occurrences, literal, clause);
            return true;
        }
    return false;
}

static bool is_unjustified_and_open(const Tracker *tracker, ClauseId clause) {
    return !tracker->clause_has_node.items[clause] && !has_true_literal(tracker, clause);
}

/* Goes round from the last one found, so a branch takes about one lap. The recent ones save a lap after a backjump. */
ClauseId find_unjustified_open_clause(Tracker *tracker) {
    ClauseId *recent = tracker->recent;
    if (tracker->clause_node_count == tracker->clause_count)
        return NO_CLAUSE;
    for (size_t i = 0; i < RECENT_CLAUSES; i++)
        if (is_unjustified_and_open(tracker, recent[i]))
            return recent[i];
    ClauseId clause = recent[0];
    for (size_t left = tracker->clause_count; left; left--) {
        context_poll(tracker->context);
        clause = clause + 1 < tracker->clause_count ? clause + 1 : 0;
        if (is_unjustified_and_open(tracker, clause)) {
            memmove(recent + 1, recent, (RECENT_CLAUSES - 1) * sizeof *recent);
            return recent[0] = clause;
        }
    }
    return NO_CLAUSE;
}
