/* Lua through the program: the built-ins, what they print, and how errors read. */
#include "tests/cli/program.h"

static const char small[] = "vocabulary V { type A isa int  P(A)  Q(A) }\n"
                            "theory T : V { !x: P(x) <=> Q(x). }\n"
                            "structure S : V { A = {1..2}  Q = {2} }\n"
                            "term t : V { #{x: P(x)} }\n"
                            "query q : V { {x: Q(x)} }\n";

static Ran run_lua(const char *code) {
    return JUSTID(small, "-e", code);
}

START_TEST(the_self_checking_scripts_pass) {
    static const char *const names[] = {"structures.idp", "inferences.idp", "time.idp", "idp3.idp", "entailment.idp"};
    put_file("seats.txt", "Seat(1..3). Taken(2).");
    put_file(names[_i], file_text(pool_format(test_pool(), "tests/script/%s", names[_i])));
    Ran ran = LAUNCH((Launch){0}, names[_i]);
    ck_assert_msg(!ran.code && !strcmp(ran.output, "done\n"), "%.2000s", ran.errors);
}
END_TEST

START_TEST(models_print_in_the_layout_of_idp3) {
    ck_assert_str_eq(run_lua("printmodels(modelexpand(T, S)) printmodels({})").output,
                     "Number of models: 1\nModel 1\n=======\n"
                     "structure  : V {\n  A = { 1..2 }\n  P = { 2 }\n  Q = { 2 }\n}\n\n"
                     "Unsatisfiable\nNumber of models: 0\n");
    ck_assert_str_eq(run_lua("print(T, q)").output,
                     "theory T : V {\n  !x[A]: P(x) <=> Q(x).\n}\n\tquery q : V {\n  {x[A] : Q(x)}\n}\n\n");
}
END_TEST

START_TEST(idp3_s_ways_to_print_work) {
    Ran ran = run_lua("printtuples('Q', S[V::Q].cf) printtuples('R', {{1, 'a'}, {2, 'b'}}) printmodels(nil)");
    ck_assert_str_eq(ran.output, "Q<1;>\nR<1,a;2,b;>\n");
    assert_contains(ran.errors, "printmodels got nil");
}
END_TEST

START_TEST(a_whole_number_keeps_its_digits) {
    Ran ran = run_lua("local n = 2^53 - 1 print(n, 'n' .. -n, table.concat({n}), ('%s'):format(n), 1/3, 1e20)");
    ck_assert_str_eq(ran.output, "9007199254740991\tn-9007199254740991\t9007199254740991\t9007199254740991\t"
                                 "0.33333333333333\t1e+20\n");
}
END_TEST

START_TEST(accents_match_however_they_are_spelt) {
    put_file("cafe\xCC\x81.txt", "Andre\xCC\x81\nAndr\xE9\n");
    put_file("names.idp", "vocabulary V { type A  P(A) } structure S : V { P = {André} }");
    Ran ran = LAUNCH((Launch){0}, "names.idp", "-e", "for name in io.lines('café.txt') do print(S[V::P](name)) end");
    ck_assert_str_eq(ran.output, "true\ntrue\n");
}
END_TEST

START_TEST(a_procedure_fills_a_type_in_every_command) {
    const char *text =
        "vocabulary V { type N = {1..9} isa int  type Rest isa int  Of(N) : Rest  C : Rest  F(Rest) : N }"
        "procedure rest(n) { return n % 4 } theory T : V { !r: F(r) = 1. }"
        "structure S : V { Of = procedure rest";
    Ran ran = JUSTID(pool_format(test_pool(), "%s %s }", text, _i ? "F = {0->1}" : ""), "count");
    ck_assert_str_eq(ran.output, _i ? "" : "4\n");
    assert_contains(ran.errors, _i ? "'F' is a total function" : "");
}
END_TEST

START_TEST(comments_and_strings_keep_their_meaning) {
    Ran ran = run_lua("print('a::b // c', [==[ ]] /* ]==], V::P) // d\n/* e\n*/ --[[ \" ]] print(7) -- '");
    ck_assert_str_eq(ran.output, "a::b // c\t ]] /* \tP\n7\n");
    ck_assert_str_eq(JUSTID("vocabulary V { Größe }", "-e", "print(V::Größe)").output, "Größe\n");
}
END_TEST

START_TEST(using_lasts_through_later_files_and_code) {
    put_file(
        "first.idp",
        "namespace N { vocabulary V { p } structure S : V { } procedure simplify() { return 1 } } using namespace N");
    put_file("second.idp", "theory T : V { p. } namespace M { using vocabulary V }");
    Ran ran =
        LAUNCH((Launch){0}, "first.idp", "second.idp", "-e", "n = #allmodels(T, S) print(n, _G.n * simplify(), p)");
    ck_assert_str_eq(ran.output, "1\t1\tnil\n");
}
END_TEST

START_TEST(an_error_shows_its_line_and_its_callers) {
    const char *name = "a rather long name for a file, of which Lua's own messages would keep only the end.idp";
    put_file(name,
             "procedure inner(x) {\n  return x.field\n}\n\nprocedure main() {\n  print('before')\n  inner(nil)\n}\n");
    Ran ran = LAUNCH((Launch){0}, name);
    ck_assert_int_eq(ran.code, 2);
    ck_assert_str_eq(ran.output, "before\n");
    assert_contains(ran.errors, pool_format(test_pool(), "%s:2:3: error: attempt to index local 'x'", name));
    assert_contains(ran.errors, ":7:3: note: called in 'main'");
    put_file("syntax.idp", "\nprocedure main() {\n  x = = 1\n}\n");
    assert_contains(LAUNCH((Launch){0}, "syntax.idp").errors, "syntax.idp:3:3: error: unexpected symbol");
    ck_assert_int_eq(LAUNCH((Launch){0}, "check", "syntax.idp").code, 2);
    assert_contains(run_lua("modelexpand(S, T)").errors,
                    "modelexpand: bad argument #1 (expected a theory, got structure)");
}
END_TEST

START_TEST(no_arguments_crash_a_built_in) {
    Ran ran = run_lua(
        "local values = {T, S, V, t, q, V.P, V.A, S[V.P], S[V.A], S[V.P].ct, range(1, 2), {}, {{1}}, {S}, 'x', -1, "
        "0/0, print, stdoptions, io.stdout}\n"
        "local calls = 0\n"
        "for name, f in pairs(std) do if type(f) == 'function' and name ~= 'print' and name ~= 'help' then\n"
        "  for a = 0, #values do for b = 0, #values do\n"
        "    pcall(f, values[a], values[b], values[(a * b + calls) % #values]) calls = calls + 1\n"
        "end end end end\n"
        "for _, a in ipairs(values) do for _, b in ipairs(values) do\n"
        "  pcall(function() return a[b] end) pcall(a, b) pcall(function() return a / b end) pcall(tostring, a)\n"
        "  pcall(function() clone(S)[a] = b end) pcall(function() clone(S)[V.P].pf = b end)\n"
        "end end\n"
        "io.stderr:write(calls > 20000 and 'survived' or '')");
    ck_assert_int_eq(ran.code, 0);
    assert_contains(ran.errors, "survived");
}
END_TEST

START_TEST(procedures_interpret_symbols_in_every_command) {
    const char *text = "procedure odd(n) { return n % 2 == 1 }\n"
                       "vocabulary V { type N isa int  Odd(N)  Square(N) : int  C : N }\n"
                       "theory T : V { Odd(C) & Square(C) > 10. }\n"
                       "structure S : V { N = {1..9}  Odd = procedure odd  Square = procedure square }\n";
    const char *good = pool_format(test_pool(), "procedure square(n) { return n * n }\n%s", text);
    assert_json(parsed_output(JUSTID(good, "count", "--format", "json")), "count", "'3'");
    Ran ran = JUSTID(pool_format(test_pool(), "\n\n\n\nprocedure square(n) { return n .. nil }\n%s", text), "count");
    ck_assert_int_eq(ran.code, 2);
    assert_contains(ran.errors, ":5:1: error: attempt to concatenate");
}
END_TEST

START_TEST(a_value_outside_its_type_is_warned_of_once) {
    Ran ran = JUSTID(pool_format(test_pool(),
                                 "procedure twice(n) { return 2 * n }\n"
                                 "vocabulary V { type N = {1..9} isa int  %s Twice(N) : N  C : N }\n"
                                 "theory T : V { Twice(C) > 0. } structure S : V { Twice = procedure twice }",
                                 _i ? "partial" : ""),
                     "count", "--format", "json");
    assert_json(parsed_output(ran), "count", "'4'");
    assert_json(parsed_output(ran), "warnings.0.line", _i ? "absent" : "1");
    assert_contains(json_text(parsed_output(ran), "warnings.0.message"), _i ? "absent" : "Twice(5) is undefined");
    assert_json(parsed_output(ran), "warnings.1", "absent");
}
END_TEST

START_TEST(options_warn_and_report) {
    Ran ran =
        run_lua("stdoptions.cpsupport = false\nstdoptions.nbModels = 3\nstdoptions.verbosity.solving = 1 sat(T, S)");
    assert_contains(ran.errors, "-e:2:1: warning: there is no option 'nbModels'");
    assert_contains(ran.errors, "did you mean 'nbmodels'?");
    assert_contains(ran.errors, "conflicts");
    ck_assert_ptr_null(strstr(ran.errors, "-e:1"));
    ck_assert_str_eq(JUSTID(small, "--nowarnings", "-e", "stdoptions.nbModels = 3").errors, "");
}
END_TEST

START_TEST(scripts_read_input_and_choose_their_exit_code) {
    put_file("small.idp", small);
    Ran ran = LAUNCH((Launch){.input = "12 rest\nsecond\nthird"}, "small.idp", "-e",
                     "io.write(io.read('*n') + 1, io.read(), '|') for line in io.lines() do io.stdout:write(line) end "
                     "pcall(os.exit, 7) print('no')");
    ck_assert_str_eq(ran.output, "13 rest|secondthird");
    ck_assert_int_eq(ran.code, 7);
    put_file("time.idp", file_text("tests/script/time.idp"));
    ran = LAUNCH((Launch){.input = "1\nnonsense\n1\nq\n"}, "time.idp", "-e",
                 "print(simulate_interactive(T, S)[V_ss::At]())");
    assert_contains(ran.output, "Choose a state (1 to 2), or q to stop:\n2\n");
}
END_TEST

START_TEST(the_prompt_goes_on_after_errors) {
    put_file("small.idp", small);
    Ran ran = LAUNCH(
        (Launch){
            .input =
                "x = 20\nerror('oops')\nfor i = 1, 2 do\nx = x + i\nend\nx, sat(T, S)\nhelp(sat)\nquit\nprint('no')\n"},
        "-i", "small.idp");
    assert_contains(ran.output, "23\ttrue\n  sat(T, S) ");
    assert_contains(ran.errors, "error: oops");
    ck_assert(!ran.code && !strstr(ran.output, "no\n"));
}
END_TEST

START_TEST(the_manual_has_every_built_in) {
    const char *manual =
        pool_format(test_pool(), "%s%s", file_text("docs/scripting.md"), file_text("docs/from-idp3.md"));
    const char *line = run_lua("help()").output;
    for (assert_contains(line, "modelexpand("); (line = strstr(line, "\n  ")); line++)
        assert_contains(manual, pool_format(test_pool(), "`%.*s(", (int)strcspn(line + 3, "("), line + 3));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_self_checking_scripts_pass, 0, 5);
    tcase_add_test(tests, models_print_in_the_layout_of_idp3);
    tcase_add_test(tests, idp3_s_ways_to_print_work);
    tcase_add_test(tests, a_whole_number_keeps_its_digits);
    tcase_add_test(tests, accents_match_however_they_are_spelt);
    tcase_add_loop_test(tests, a_procedure_fills_a_type_in_every_command, 0, 2);
    tcase_add_test(tests, comments_and_strings_keep_their_meaning);
    tcase_add_test(tests, using_lasts_through_later_files_and_code);
    tcase_add_test(tests, an_error_shows_its_line_and_its_callers);
    tcase_add_test(tests, no_arguments_crash_a_built_in);
    tcase_add_loop_test(tests, a_value_outside_its_type_is_warned_of_once, 0, 2);
    tcase_add_test(tests, procedures_interpret_symbols_in_every_command);
    tcase_add_test(tests, options_warn_and_report);
    tcase_add_test(tests, scripts_read_input_and_choose_their_exit_code);
    tcase_add_test(tests, the_prompt_goes_on_after_errors);
    tcase_add_test(tests, the_manual_has_every_built_in);
}
