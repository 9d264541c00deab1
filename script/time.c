/* Linear time: states, their successors, invariants and simulations. */
#include "inference/time/progression.h"
#include "script/question.h"

/* A simulation offers at most this many states to choose from, unless stdoptions.nbmodels is higher or 0. */
enum { USUAL_CHOICES = 20 };

static const Structure *later_state(Pool *pool, const Structure *pair, const void *linear_time) {
    return state_after(pool, linear_time, pair);
}

/* The states that follow the one at `index`, or the first states of the structure there. */
static void push_states(Call *call, const Progression *progression, int index, bool are_first, double most,
                        bool at_random) {
    Pool *pool = call_pool(call);
    const LinearTime *linear_time = progression->linear_time;
    const Structure *given = structure_argument(call, index);
    if (!are_first && !vocabulary_includes(given->vocabulary, linear_time->single_state))
        call_error(call, "a state must be over '%s', but this one is over '%s'", linear_time->single_state->name,
                   given->vocabulary->name);
    const Structure *state =
        are_first ? state_at_start(pool, linear_time, given) : structure_view(pool, given, linear_time->single_state);
    Question question =
        question_new(call, pool, are_first ? progression->initial : progression->transition, state, NULL);
    if (at_random) {
        question.problem.settings.random_choice = true;
        question.problem.settings.seed = random_next(&call->script->random);
    }
    push_models(call, &question, most, are_first ? NULL : later_state, linear_time);
}

static void name_clock(Call *call) {
    const Vocabulary *vocabulary = theory_argument(call, 1)->vocabulary;
    const Type *time = object_argument(call, 3, KIND_TYPE)->type;
    const Symbol *start = object_argument(call, 4, KIND_FUNCTION)->symbol;
    const Symbol *next = object_argument(call, 5, KIND_FUNCTION)->symbol;
    if (!vocabulary_has_type(vocabulary, time) || !vocabulary_has_symbol(vocabulary, start) ||
        !vocabulary_has_symbol(vocabulary, next) || start->arity != 0 || next->arity != 1)
        call_error(call, "expected a type, a constant and a function of one argument, all from '%s'", vocabulary->name);
    const LinearTime *known = ltc_derive(vocabulary, time, start, next, vocabulary->span);
    if (known->time != time || known->start != start || known->next != next)
        call_error(call, "'%s' already keeps time by '%s', '%s' and '%s'", vocabulary->name, known->time->name,
                   known->start->name, known->next->name);
}

static int initialise(Call *call) {
    if (!lua_isnoneornil(call->lua, 3))
        name_clock(call);
    Progression progression = progression_new(call_pool(call), theory_argument(call, 1));
    push_states(call, &progression, 2, true, option_number(call, "nbmodels"), false);
    push_theory(call, progression.transition);
    push_theory(call, progression.initial);
    push_vocabulary(call, progression.linear_time->bistate);
    push_vocabulary(call, progression.linear_time->single_state);
    return 5;
}

static int progress(Call *call) {
    Progression progression = progression_new(call_pool(call), theory_argument(call, 1));
    push_states(call, &progression, 2, false, option_number(call, "nbmodels"), false);
    return 1;
}

static Truth is_refuted(Call *call, const Theory *theory, const Structure *structure) {
    if (!structure)
        return truth_not(has_any_model(call, theory));
    Question question = question_new(call, call_pool(call), theory, structure, NULL);
    return truth_not(find_verdict(call, &question));
}

static int is_invariant(Call *call) {
    Pool *pool = call_pool(call);
    Progression progression = progression_new(pool, theory_argument(call, 1));
    Induction induction = progression_induction(pool, &progression, theory_argument(call, 2));
    const Structure *given = lua_isnoneornil(call->lua, 3) ? NULL : structure_argument(call, 3);
    const LinearTime *linear_time = progression.linear_time;
    Truth holds = TRUTH_TRUE;
    if (induction.start)
        holds = is_refuted(call, induction.start, given ? state_at_start(pool, linear_time, given) : NULL);
    if (holds == TRUTH_TRUE)
        holds = is_refuted(call, induction.step, given ? structure_view(pool, given, linear_time->single_state) : NULL);
    push_truth(call, holds);
    return 1;
}

/* A simulation keeps its arguments, the states so far and the one at hand at these indexes. */
enum { THEORY = 1, STRUCTURE, AT_RANDOM, STEPS, SHOW, STOP, PICK, WALK, STATE, STATES };

static void show_state(Call *call, int index, const char *heading, int number) {
    lua_State *lua = call->lua;
    Writer *output = call->script->options.output;
    if (lua_isfunction(lua, SHOW)) {
        lua_pushvalue(lua, SHOW);
        lua_pushvalue(lua, index);
        script_call(call, 1, 0);
        return;
    }
    write_format(output, "%s %d\n", heading, number);
    write_lua_value(call, output, index);
    write_char(output, '\n');
}

/* Of the list at STATES. */
static void show_choices(Call *call) {
    lua_State *lua = call->lua;
    for (int number = 1; number <= (int)lua_objlen(lua, STATES); number++, lua_pop(lua, 1)) {
        lua_rawgeti(lua, STATES, number);
        if (lua_isfunction(lua, SHOW))
            write_format(call->script->options.output, "Choice %d\n", number);
        show_state(call, lua_gettop(lua), "Choice", number);
    }
}

/* 0 if the user wants to stop. */
static int ask_user(Call *call) {
    lua_State *lua = call->lua;
    int count = (int)lua_objlen(lua, STATES);
    show_choices(call);
    for (;; lua_pop(lua, 1)) {
        write_format(call->script->options.output, "Choose a state (1 to %d), or q to stop:\n", count);
        if (!push_input_line(call) || strchr("0qQsS", *lua_tostring(lua, -1) ? *lua_tostring(lua, -1) : ' '))
            return 0;
        if (lua_tonumber(lua, -1) >= 1 && lua_tonumber(lua, -1) <= count)
            return (int)lua_tonumber(lua, -1);
    }
}

/* Pushes one of the states, or nil. A function that picks gives a state or its number. */
static void push_choice(Call *call) {
    lua_State *lua = call->lua;
    if (lua_isfunction(lua, PICK)) {
        lua_pushvalue(lua, PICK);
        lua_pushvalue(lua, STATES);
        if (lua_isfunction(lua, SHOW))
            lua_pushvalue(lua, SHOW);
        else
            raw_field(lua, LUA_GLOBALSINDEX, "print");
        script_call(call, 2, 1);
        if (lua_isnumber(lua, -1))
            lua_rawgeti(lua, STATES, (int)integer_argument(call, lua_gettop(lua)));
    } else {
        lua_rawgeti(lua, STATES, lua_toboolean(lua, AT_RANDOM) ? 1 : ask_user(call));
    }
}

static bool wants_to_stop(Call *call) {
    if (!lua_isfunction(call->lua, STOP))
        return false;
    lua_pushvalue(call->lua, STOP);
    lua_pushvalue(call->lua, STATE);
    script_call(call, 1, 1);
    return lua_toboolean(call->lua, -1);
}

static bool take_step(Call *call, const Progression *progression, int step) {
    lua_State *lua = call->lua;
    bool at_random = lua_toboolean(lua, AT_RANDOM);
    double most = option_number(call, "nbmodels");
    if (most && most < USUAL_CHOICES)
        most = USUAL_CHOICES;
    lua_settop(lua, STATE);
    push_states(call, progression, step ? STATE : STRUCTURE, !step, at_random && !lua_isfunction(lua, PICK) ? 1 : most,
                at_random);
    if (!lua_objlen(lua, STATES)) {
        write_string(call->script->options.output,
                     step ? "Deadlock: the state has no successor.\n" : "There is no initial state.\n");
        return false;
    }
    push_choice(call);
    if (lua_isnil(lua, -1))
        return false;
    lua_pushvalue(lua, -1);
    append_value(lua, WALK);
    lua_replace(lua, STATE);
    if (at_random || lua_isfunction(lua, PICK))
        show_state(call, STATE, "State", step);
    return !wants_to_stop(call);
}

/* Gives the list of the states, which also stands for the last one; nil if there is none. */
static int simulate(Call *call) {
    lua_State *lua = call->lua;
    lua_settop(lua, PICK);
    lua_newtable(lua);
    lua_settop(lua, STATE);
    for (int index = SHOW; index <= PICK; index++)
        if (!lua_isfunction(lua, index) && !lua_isnil(lua, index) && !lua_isboolean(lua, index))
            argument_error(call, index, "a function or nil");
    int64_t steps = lua_isnil(lua, STEPS) ? 0 : integer_argument(call, STEPS);
    Progression progression = progression_new(call_pool(call), theory_argument(call, THEORY));
    bool goes_on = true;
    for (int step = 0; goes_on && (steps <= 0 || step <= steps); step++) {
        Call inner = inner_call(call);
        goes_on = take_step(&inner, &progression, step);
        pool_free(inner.scratch);
        note_output(call->script);
    }
    lua_settop(lua, STATE);
    if (!lua_isnil(lua, STATE)) {
        lua_pushvalue(lua, WALK);
        make_proxy(call, STATE);
    }
    return 1;
}

static int simulate_random(Call *call) {
    lua_settop(call->lua, PICK - 1);
    lua_pushboolean(call->lua, true);
    lua_insert(call->lua, AT_RANDOM);
    return simulate(call);
}

static int simulate_interactive(Call *call) {
    lua_settop(call->lua, PICK - 2);
    lua_pushboolean(call->lua, false);
    lua_insert(call->lua, AT_RANDOM);
    lua_pushnil(call->lua);
    lua_insert(call->lua, STEPS);
    return simulate(call);
}

/* From a list of states and a function that shows one. The variant says whether the user chooses. */
static int offer_states(Call *call) {
    lua_State *lua = call->lua;
    if (!lua_istable(lua, 1))
        argument_error(call, 1, "a list of states");
    lua_settop(lua, 2);
    lua_settop(lua, STATES - 1);
    lua_pushvalue(lua, 1);
    lua_pushvalue(lua, 2);
    lua_replace(lua, SHOW);
    if (call->native->variant)
        lua_pushinteger(lua, ask_user(call));
    else
        show_choices(call);
    return call->native->variant;
}

static int never(Call *call) {
    lua_pushboolean(call->lua, false);
    return 1;
}

const Native simulation_natives[] = {
    {"printstates", offer_states, "states, print", "shows each state under its number", false},
    {"pickstate", offer_states, "states, print", "the same, and gives the number that the user chooses, or 0", true},
    {"simplyFalse", never, "", "false", 0},
    {0},
};

const Native time_natives[] = {
    {"initialise", initialise, "T, S[, Time, Start, Next]",
     "the first states, the bistate theory, the initial theory, V_bs and V_ss", 0},
    {"progress", progress, "T, state", "the list of the state's successors", 0},
    {"isinvariant", is_invariant, "T, invariant[, S]", "whether induction proves the invariant", 0},
    {"simulate", simulate, "T, S, random, steps, print, stop, pick", "walks from state to state, and lists them", 0},
    {"simulate_random", simulate_random, "T, S, steps[, print, stop]", "the same, by random choices", 0},
    {"simulate_interactive", simulate_interactive, "T, S[, print, stop, pick]", "the same, by the user's choices", 0},
    {0},
};
