/* What each command prints. */
#include "tests/cli/program.h"

#include <stdlib.h>

#define JSON(text, ...) parsed_output(JUSTID(text, __VA_ARGS__, "--format", "json"))

static const char colours[] =
    "vocabulary Out { type Node type Colour constructed from {Red, Green, Blue} Used(Colour) }\n"
    "vocabulary V { extern vocabulary Out Edge(Node,Node) Of(Node) : Colour Spare(Node) }\n"
    "theory T : V {\n"
    "  !x y: Edge(x,y) => Of(x) ~= Of(y).\n"
    "  { !x: Used(Of(x)). }\n"
    "}\n"
    "structure S : V { Node = {a; b; c} Edge = {a,b; b,c} }\n"
    "term t : V { #{c: Used(c)} }\n"
    "query Q : V { {x: ?y: Edge(x,y)} }\n";

static unsigned long covered(yajl_val result) {
    unsigned long sum = 0;
    yajl_val models = json_at(result, "models");
    for (size_t at = 0; at < models->u.array.len; at++)
        sum += strtoul(json_at(models->u.array.values[at], "covers")->u.string, NULL, 10);
    return sum;
}

START_TEST(models_cover_the_count) {
    assert_json(JSON(colours, "count"), "count", "'96'");
    ck_assert_uint_eq(covered(JSON(colours, "-n", "0")), 96);
    assert_json(JSON(colours, "-n", "0"), "complete", "true");
    assert_json(JSON(colours, "-n", "0", "--total"), "model_count", "96");
    assert_json(JSON(colours, "-n", "0", "--relevance", "off", "--quiet"), "model_count", "96");
    assert_json(JSON(colours, "-n", "0", "--quiet"), "models", "absent");
    assert_json(JSON(colours, "-n", "0", "--output", "Out"), "model_count", "4");
    assert_json(JSON(colours, "count", "--output", "Out"), "count", "'4'");
    assert_json(JSON(colours, "-n", "5", "--total"), "complete", "false");
    assert_json(JSON(colours, "--show", "Edge,Spare"), "models.0.symbols",
                "{Edge:{true:[['a','b'],['b','c']]},Spare:{true:[],false:[]}}");
    ck_assert(json_at(JSON(colours, "--stats"), "stats.decisions") &&
              json_at(JSON(colours, "count", "--stats"), "stats.conflicts"));
}
END_TEST

START_TEST(the_grounding_flag_decides_what_is_built) {
    const char *order = "vocabulary V { type N = {1..50} isa int R(N,N) }"
                        "theory T : V { !x y: x ~= y => R(x,y) | R(y,x). !x y z: R(x,y) & R(y,z) => R(x,z). }";
    assert_json(JSON(order, "--stats", "--quiet"), "stats.unbuilt", "125000");
    assert_json(JSON(order, "--profile", "--quiet"), "profile.0.unbuilt", "125000");
    assert_json(JSON(order, "--stats", "--quiet", "--grounding", "eager"), "stats.unbuilt", "0");
    ck_assert_uint_eq(covered(JSON(colours, "-n", "0", "--grounding", "lazy")), 96);
    assert_contains(JUSTID(order, "--grounding", "idle").errors, "takes 'auto', 'lazy' or 'eager', not 'idle'");
}
END_TEST

START_TEST(a_printed_model_reads_back) {
    put_file("model.idp", JUSTID(colours, "expand").output);
    put_file("colours.idp", colours);
    unsigned long covers = covered(JSON(colours, "expand"));
    Ran count = LAUNCH((Launch){0}, "count", "colours.idp", "model.idp", "--structure", "Model1");
    ck_assert_uint_eq(strtoul(count.output, NULL, 10), covers);
}
END_TEST

START_TEST(cells_of_every_kind_are_enumerated) {
    const char *partial = "vocabulary V { type N = {1..3} isa int partial C : N p() } theory T : V { C > 1 | p. }";
    ck_assert_uint_eq(covered(JSON(partial, "-n", "0")), 6);
    const char *large = "vocabulary V { type N = {1..1000000000} isa int C : N } theory T : V { 5 < C =< 3005. }";
    assert_json(JSON(large, "-n", "0", "--quiet"), "model_count", "3000");
    const char *endless = "vocabulary V { C : int p() } theory T : V { p. }";
    assert_json(JSON(endless, "expand"), "models.0.covers", "'infinite'");
    assert_json(JSON(endless, "count"), "count", "'infinite'");
    assert_json(JSON(endless, "-n", "4", "--total"), "model_count", "4");
}
END_TEST

START_TEST(no_model_is_exit_one) {
    const char *text = "vocabulary V { p() } theory T : V { p. ~p. } term t : V { 1 }";
    static const char *const commands[] = {"expand", "count", "minimize", "propagate", "explain"};
    for (size_t at = 0; at < COUNT_OF(commands); at++) {
        ck_assert_int_eq(JUSTID(text, commands[at]).code, 1);
        assert_json(JSON(text, commands[at]), "status", "'unsat'");
    }
}
END_TEST

START_TEST(fractions_read_back_exactly) {
    const char *text =
        "vocabulary V { type N = {3; 4} C : float F(N) : float } theory T : V { C = -1 / 3. !x: F(x) = 1 / x. }";
    const char *model = JUSTID(text, "expand").output;
    assert_contains(model, "C = -1/3\n  F = { 3->1/3; 4->0.25 }");
    assert_json(JSON(pool_format(test_pool(), "%s %s", text, model), "count"), "count", "'1'");
    assert_contains(JUSTID(pool_format(test_pool(), "%s structure S : V { C = 1/0 }", text), "check").errors,
                    "a fraction is");
}
END_TEST

START_TEST(namesakes_have_keys_of_their_own) {
    const char *text =
        "vocabulary V { type A = {1} P(A) P(A,A) P(A) : A A(A,A) } theory T : V { P(1). ~P(1,1). A(1,1). }";
    assert_json(JSON(text, "expand"), "models.0.symbols",
                "{P[A]:{true:[[1]]},P[A,A]:{true:[]},P[A:A]:{true:[[1,1]]},A[A,A]:{true:[[1,1]]}}");
}
END_TEST

START_TEST(optima) {
    assert_json(JSON(colours, "minimize"), "optimum", "2");
    ck_assert_uint_eq(covered(JSON(colours, "minimize", "-n", "0")), 48);
    assert_json(JSON(colours, "maximize", "--term", "t", "-n", "0", "--output", "Out"), "model_count", "1");
    assert_contains(JUSTID(colours, "maximize").output, "// optimum: 3 (proven)");
    assert_contains(JUSTID("vocabulary V { C : int } theory T : V { C < 3. } term t : V { C }", "minimize").errors,
                    "no least value");
    assert_contains(JUSTID("vocabulary V { p } theory T : V { } term t : V { 1 / 0 }", "minimize").output,
                    "no model in which the term has a value");
}
END_TEST

START_TEST(consequences_and_queries) {
    const char *text = "vocabulary V { type N = {1..1000000000} isa int A : N B : N p() q() r() }"
                       "theory T : V { p | q. p | ~q. { r <- p. } A + B = 4. A ~= B. }";
    yajl_val result = JSON(text, "propagate");
    assert_json(result, "models.0.symbols.r", "{true:[[]]}");
    assert_json(result, "models.0.symbols.A", "{true:[],unknown:[[1],[3]]}");
    assert_json(result, "models.0.covers", "absent");
    const char *many =
        "vocabulary V { type N = {1..1000} isa int A : N } theory T : V { A < 700 | A > 702. A ~= 256. }";
    assert_json(JSON(many, "propagate"), "models.0.symbols.A", "{true:[],false:[[256],[700],[701],[702]]}");
    assert_json(JSON(colours, "query"), "tuples", "[['a'],['b']]");
    ck_assert_str_eq(JUSTID(colours, "query", "--query", "Q").output, "{ \"a\"; \"b\" }\n");
}
END_TEST

START_TEST(explanations_name_instances_facts_and_totality) {
    put_file("map.idp", "vocabulary V { type N isa int type C isa int E(N,N)\n"
                        "  Of(N) : C }\n"
                        "theory T : V { !x: Of(x) > 0.\n"
                        "  !x y: E(x,y) => Of(x) ~= Of(y). }\n"
                        "structure S : V { N = {1..4} C = {1..2}\n"
                        "  E = {1,2; 2,3; 1,3; 3,4} }\n");
    ck_assert_str_eq(LAUNCH((Launch){0}, "explain", "map.idp").output,
                     "unsatisfiable: these cannot all hold, and none of them can be left out\n"
                     "  map.idp:4: E(1,2) => Of(1) ~= Of(2)  with x = 1, y = 2\n"
                     "  map.idp:4: E(1,3) => Of(1) ~= Of(3)  with x = 1, y = 3\n"
                     "  map.idp:4: E(2,3) => Of(2) ~= Of(3)  with x = 2, y = 3\n"
                     "  map.idp:6: given: E(1,2)\n"
                     "  map.idp:6: given: E(1,3)\n"
                     "  map.idp:6: given: E(2,3)\n"
                     "  map.idp:2: Of is a total function: it must have a value in C for each argument\n");
}
END_TEST

START_TEST(explanations_of_definitions_and_atoms) {
    const char *loop = "vocabulary V { p() q() a() } theory T : V { { p <- ~q & a. q <- ~p. } a. }";
    assert_contains(JUSTID(loop, "explain").output, "not total: it leaves q, p undefined");
    const char *twice = "vocabulary V { type N = {1..2} isa int C : N } theory T : V { { C = 1. C = 2. } }";
    assert_contains(JUSTID(twice, "explain").output, "give C more than one value");
    const char *both =
        "vocabulary V { type N = {1..2} isa int P(N) } theory T : V { } structure S : V { P<ct> = {1} P<cf> = {1} }";
    assert_json(JSON(both, "explain"), "core.1.text", "'~P(1)'");
    const char *chain =
        "vocabulary V { p() q() r() s() } theory T : V {\n p => q.\n r => ~q.\n s | p. } structure S : V { p = true }";
    yajl_val result = JSON(chain, "explain", "--atom", "r");
    assert_json(result, "atom", "'false'");
    assert_json(result, "core.1.line", "3");
    assert_json(result, "core.2.text", "'p'");
    assert_json(result, "core.3", "absent");
    assert_json(JSON(chain, "explain", "--atom", "s"), "atom", "'unknown'");
    assert_json(JSON(chain, "explain"), "core", "[]");
}
END_TEST

START_TEST(justifications_show_rules_and_loops) {
    put_file("why.idp", "vocabulary V { p() q() a() b() c() }\ntheory T : V {\n{ p <- q.\n  q <- p.\n  q <- a.\n  c <- "
                        "b. }\n~p.\nc. }\n");
    const char *tree = LAUNCH((Launch){0}, "why.idp", "--why").output;
    assert_contains(tree, "\n  why.idp:8: c.\n    c\n      why.idp:6: c <- b.\n        b  (chosen)\n");
    assert_contains(tree, "~a  (chosen)");
    assert_contains(tree, "~p  (loop");
    const char *all = "vocabulary V { type N = {1..2} isa int P(N) } theory T : V { !x: P(x). }";
    assert_contains(JUSTID(all, "--why").output, ":1: !x: P(x).\n    with x = 1: P(1)  (chosen)\n    with x = 2: P(2)");
    const char *none = "vocabulary V { type N = {1..20} isa int P(N) } theory T : V { !x: ~P(x). }";
    assert_contains(JUSTID(none, "--why").output, "~P(2)  (chosen)\n    and 18 more, each by one false atom\n\n");
    const char *picture = LAUNCH((Launch){0}, "why.idp", "--why", "--format", "dot").output;
    ck_assert(!strncmp(picture, "digraph", strlen("digraph")));
    assert_contains(picture, "[label=\"loop\"");
    assert_json(parsed_output(LAUNCH((Launch){0}, "why.idp", "--why", "--format", "json")), "models.0.why.0.kind",
                "'theory'");
}
END_TEST

START_TEST(groundings_and_their_profile) {
    assert_contains(JUSTID(colours, "ground").output, "Of(\"a\")");
    assert_contains(JUSTID(colours, "ground", "--justification").output, "j(");
    assert_contains(JUSTID(colours, "ground", "--format", "dimacs").output, "p cnf ");
    assert_json(JSON(colours, "ground", "--quiet", "--profile"), "profile.0.line", "4");
}
END_TEST

START_TEST(a_table_reads_back_and_runs_no_formula) {
    const char *text = "vocabulary V { type Name type Mark isa int P(Name,Mark) } theory T : V { }";
    const char *given =
        "structure S : V { P = {\"=1+1\",-1; \"a,\\\"b\\\"\",2; \"@x\",3; \"'=y\",4; \"é\",5; \"-\",6} }";
    const char *whole = pool_format(test_pool(), "%s %s", text, given);
    const char *table = JUSTID(whole, "--format", "csv", "--show", "P").output;
    assert_contains(table, "\n\"'=1+1\",-1\n");
    assert_contains(table, "\n\"'@x\",3\n");
    put_file("p.csv", table);
    assert_json(JSON(text, "--data", "P=p.csv"), "models.0.symbols",
                json_text(JSON(whole, "expand"), "models.0.symbols"));
}
END_TEST

/* Search starts with X at 0, where the term does not fit. */
START_TEST(only_the_optimum_has_to_fit_64_bits) {
    static const char *const terms[] = {"9000000000000000000 + 10000000000000000 * Y",
                                        "-9000000000000000000 - 10000000000000000 * Y"};
    for (int most = 10; most <= 100; most += 90) {
        const char *text = pool_format(test_pool(),
                                       "vocabulary V { type N = {0..100} isa int X:N Y:N }"
                                       "theory T : V { X =< %d. X + Y = 100. } term t : V { %s }",
                                       most, terms[_i]);
        Ran ran = JUSTID(text, _i ? "maximize" : "minimize");
        if (most == 100)
            assert_contains(ran.output, _i ? "optimum: -9000000000000000000 " : "optimum: 9000000000000000000 ");
        else
            assert_contains(ran.errors, "64 bits");
    }
}
END_TEST

/* F(x) = F(6) holds whatever F is for x = 6, and for no other x. */
START_TEST(cells_are_one_only_under_the_binding_that_makes_them_so) {
    static const char text[] = "vocabulary V { type A = {1..9} isa int P(A) F(A):A }\n"
                               "theory T : V { { !x[A]: P(x) <- #{y[A]: y = 6 & F(x) = F(y)} + 0 = 1. } }\n";
    assert_json(JSON(text, "--show", "P"), "models.0.symbols", "{P:{true:[[6]],false:[]}}");
    /* This holds for F = {0->2; 1->1; 2->1} alone, so P must stay unknown. */
    static const char remainders[] = "vocabulary V { type A = {1..2} isa int type B = {0..2} isa int P(A) F(B):A }\n"
                                     "theory T : V { { !x[A]: P(x) <- ?b[B]: !y[A] z[A]: F(z) =< F(z) % F(b). } }\n";
    assert_json(JSON(remainders, "--show", "P"), "models.0.symbols", "{P:{true:[],false:[]}}");
}
END_TEST

START_TEST(a_model_tells_all_that_is_justified_or_says_why_not) {
    const char *wide = "vocabulary V { type T = {1..1000000000} isa int C:T R(T) p; q }\n"
                       "theory T : V { !x: R(x) => x = 5. { p <- C % 7 < 7 & C * C > 0. q <- R(C + 5). } }";
    Ran ran = JUSTID(wide, "expand");
    assert_contains(ran.output, "p = true");
    assert_contains(ran.output, "q = false");
    const char *endless = "vocabulary V { Big(int) p } theory T : V { { !x: Big(x) <- x > 100. } { p <- true. } }";
    assert_contains(JUSTID(endless, "expand").errors, "warning: 'Big' is infinite");
    assert_contains(JUSTID(endless, "expand", "--total").errors, "error: a two-valued model cannot be printed");
    ran = JUSTID(endless, "expand", "--total", "--show", "p");
    ck_assert(!ran.code && !strstr(ran.errors, "Big"));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, cells_are_one_only_under_the_binding_that_makes_them_so);
    tcase_add_test(tests, a_model_tells_all_that_is_justified_or_says_why_not);
    tcase_add_loop_test(tests, only_the_optimum_has_to_fit_64_bits, 0, 2);
    tcase_add_test(tests, models_cover_the_count);
    tcase_add_test(tests, the_grounding_flag_decides_what_is_built);
    tcase_add_test(tests, a_printed_model_reads_back);
    tcase_add_test(tests, cells_of_every_kind_are_enumerated);
    tcase_add_test(tests, no_model_is_exit_one);
    tcase_add_test(tests, fractions_read_back_exactly);
    tcase_add_test(tests, namesakes_have_keys_of_their_own);
    tcase_add_test(tests, optima);
    tcase_add_test(tests, consequences_and_queries);
    tcase_add_test(tests, explanations_name_instances_facts_and_totality);
    tcase_add_test(tests, explanations_of_definitions_and_atoms);
    tcase_add_test(tests, justifications_show_rules_and_loops);
    tcase_add_test(tests, groundings_and_their_profile);
    tcase_add_test(tests, a_table_reads_back_and_runs_no_formula);
}
