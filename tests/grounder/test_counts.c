/* Counts that can be worked out on paper, for the encodings that only large or infinite types reach. */
#include "tests/grounder/specimen.h"
#include "tests/support/harness.h"

typedef struct Known {
    Specimen specimen;
    const char *count;
} Known;

#define SMALL "type N = {1..4} isa int\n"
#define RANKED SMALL "partial F(N):N\n P(N)"
#define TWO "type A = {1..2} isa int\n type B = {2; 1000000000} isa int\n"
#define EIGHT "type E = {1..8} isa int\n"
#define WIDE "type W = {1..1000000000} isa int\n"
#define TIMES_4(text) text text text text
#define TIMES_32(text) TIMES_4(TIMES_4(text text))
#define LIST "type E = {1..2} isa int\n type L constructed from {nil, cons(E,L)}\n"

static const Known known[] = {
    {{"A:int\n B:int", "A * B = 12. 0 < A < 100. 0 < B < 100.", NULL}, "6"},
    {{SMALL "C:N", "(C / 2) % 1 = 0.5.", NULL}, "2"},
    {{SMALL "P(N)", "!x[N]: P(x) <= " TIMES_32("abs(-") "x" TIMES_32(")") " =< 2.", NULL}, "4"},
    {{"type N = {1..3} isa int\n C:N\n p()", "{ p <- sum{x[N]: p: C - C} ~= 3. }", NULL}, "3"},
    {{"type N = {1..3} isa int\n C:N\n D:N\n p()", "{ p <- sum{x[N]: p: C - D} < 3. }", NULL}, "6"},
    {{"type N = {1..3} isa int\n C:N\n p()", "{ p <- sum{x[N]: p: C - 2} =< 0. }", NULL}, "2"},
    {{"type N = {1..3} isa int\n C:N\n D:N\n p()", "{ p <- (C - D) * #{x[N]: p} < 3. }", NULL}, "6"},
    {{SMALL "type A = {-4..30} isa int\n F:N\n G:A\n P(N,int)", "P(F + F, sum{x[N]: true: G / G}).", "P = {1,4; 2,4}"},
     "34"},
    {{"A:int", "A > 3.", NULL}, "infinite"},
    {{"A:nat", "A < 3.", NULL}, "3"},
    {{RANKED, "!x[N]: P(x) => !y[N]: F(y) =< x.", "F = {1->1; 2->3; 3->2; 4->1}"}, "4"},
    {{RANKED, "!x[N]: P(x) => !y[N]: F(y) =< x.", "F = {1->1; 2->3}"}, "1"},
    {{RANKED, "!x[N]: P(x) => !y[N]: y < 3 => x > F(y).", "F = {1->1; 2->3}"}, "2"},
    {{RANKED, "!x[N]: P(x) => !y[N]: y > 9 => F(x) < F(y).", "F = {1->1; 2->3}"}, "16"},
    {{RANKED, "!x[N]: P(x) => !y[N]: y < 3 => F(x) =< F(y).", "F = {1->1; 2->3}"}, "2"},
    {{RANKED, "!x[N]: P(x) => ?y[N]: F(y) > x.", "F = {1->1; 2->3}"}, "4"},
    {{RANKED, "!x[N]: P(x) => ?y[N]: y > 1 & F(y) < x.", "F = {1->1; 2->3}"}, "2"},
    {{RANKED, "!x[N]: P(x) => ~?y[N]: y > 2 & F(y) < x.", "F = {1->1; 2->3}"}, "16"},
    {{SMALL "P(N)\n Half:float", "{ Half = #{x[N]: P(x)} / 2. } Half > 0.", NULL}, "15"},
    {{EIGHT "Q(E):E", "!x[E] y[E]: x < y => Q(x) ~= Q(y) & abs(Q(x) - Q(y)) ~= y - x.", NULL}, "92"},
    {{EIGHT "Q(E):E", "!x[E] y[E]: x < y => Q(x) ~= Q(y) & Q(x) + x ~= Q(y) + y & Q(x) - x ~= Q(y) - y.", NULL}, "92"},
    {{EIGHT "Q(E):E", "!x[E] y[E]: x ~= y => Q(x) ~= Q(y).", "Q<ct> = {1->1; 2->5; 8->2}"}, "120"},
    {{EIGHT SMALL "partial Q(N):E", "!x[N] y[N]: x ~= y => Q(x) ~= Q(y).", NULL}, "3393"},
    {{EIGHT "type M = {1..9} isa int\n Q(M):E", "!x[M] y[M]: x ~= y => Q(x) ~= Q(y).", NULL}, "0"},
    {{EIGHT "type M = {1..5} isa int\n Q(M):E", "!x[M] y[M]: x < y & y - x < 4 => Q(x) ~= Q(y).", NULL}, "8400"},
    {{"A:int\n B:int", "A * B = 12. A > 0. A < B. B < 13.", NULL}, "3"},
    {{SMALL "X:float\n C:N", "X > 1. X = C / 2.", NULL}, "2"},
    {{WIDE "type N = {1..2} isa int\n partial F(N):W", "~(F(1) > 0).", NULL}, "1000000001"},
    {{"type M = {1..30} isa int\n A:M\n B:M\n C:M", "A * A + B * B = C * C. A < B.", NULL}, "11"},
    {{WIDE "partial A:W", "~(A > 4). ~(A % 2 = 0).", NULL}, "3"},
    {{"partial A:nat", "~(A >= 3).", NULL}, "4"},
    {{"A:int", "?x[int]: A = x & 3 < x < 8.", NULL}, "4"},
    {{WIDE "A:W", "A % 400000000 = 7.", NULL}, "3"},
    {{WIDE "A:W\n P(W)", "P(A).", "P = {5; 77; 999999999}"}, "3"},
    {{WIDE "A:W\n B:W", "abs(A - B) = 2. A =< 3.", NULL}, "4"},
    {{WIDE "A:W\n B:W", "A / 2 + B / 4 = 2.", NULL}, "3"},
    {{WIDE SMALL "A:W\n B:N", "A / B = 5.", NULL}, "4"},
    {{WIDE "A:W\n B:W", "max(A, B) + 1 = 4.", NULL}, "5"},
    {{WIDE "A:W\n B:W", "max(A, B) - min(A, B) = 1. A + B < 8.", NULL}, "6"},
    {{WIDE SMALL "F(N):W", "sum{x[N]: true: F(x)} = 6.", NULL}, "10"},
    {{WIDE SMALL "F(N):W\n C:N", "F(C) = 2. !x[N]: F(x) < 3.", NULL}, "32"},
    {{WIDE "P(W)\n Q(W)", "!x[W]: P(x) => Q(x). P(2).", "Q = {1; 2; 3}"}, "4"},
    {{TWO "P(A)\n Q(B)", "!x: P(x) => Q(x).", NULL}, "6"},
    {{TWO "P(A)\n Q(B)", "!x: P(x) <=> Q(x).", NULL}, "2"},
    {{TWO "P(A)\n Q(B)", "#{x: P(x) | Q(x)} = 3.", NULL}, "3"},
    {{TWO "P(A,A)\n Q(B,B)", "!x y: P(x,y) => Q(x,y).", NULL}, "24"},
    {{TWO "F(A):A\n Q(B)", "!x: F(x) > 1 => Q(x).", NULL}, "6"},
    {{TWO "P(A,A)", "!x y: P(x + 1, y + 1) => x = y.", NULL}, "4"},
    {{TWO "F(A):A", "!x d[int]: F(x + d) = F(x) => d = 0.", NULL}, "2"},
    {{TWO "C:A\n D:A", "?n[nat]: C + n = D.", NULL}, "3"},
    {{TWO "C:A\n D:A", "?d: C + d = D & d < 1.", NULL}, "3"},
    {{TWO "C:A", "?d e: d = e - 3 & e = C & d < 0.", NULL}, "2"},
    {{TWO "C:A", "#{d: ?e: d = e & e = C | d = 7} = 2 & #{x: x < 3} = 3.", NULL}, "2"},
    {{TWO "C:A", "MIN[:int] < C < MAX[:nat].", NULL}, "2"},
    {{TWO "K:A\n C:int\n D:int", "D = C * C. C = K + 1.", NULL}, "2"},
    {{TWO "K:A\n partial C:nat\n D:nat", "C = K * 3 - 4. D = 2 ^ C.", NULL}, "1"},
    {{TWO "P(A)", "!x: P(x + 1) => x > 0.", NULL}, "2"},
    {{"type A = {a; b} isa string\n type B = {b; c} isa string\n P(A)\n Q(B)", "!x: P(x) => Q(x).", NULL}, "6"},
    {{"P(int)", "!x[int]: P(x) => 0 < x < 6.", NULL}, "32"},
    {{SMALL "P(N)\n Total:int", "{ Total = sum{x[N]: P(x): 1000 * x}. } Total > 7000.", NULL}, "3"},
    {{SMALL "P(N)\n partial Total:int", "{ Total = sum{x[N]: P(x): 1000 * x} <- P(1). }", NULL}, "16"},
    {{SMALL "P(N)\n Mean:float", "Mean = sum{x[N]: P(x): x} / 4. P(4).", NULL}, "8"},
    {{"type M = {1..100} isa int\n P(M)", "prod{x[M]: P(x): x} = 12.", NULL}, "6"},
    {{SMALL "P(N)", "{ P(2). !y[N]: P(y) <- prod{x[N]: P(x): x} >= y. }", NULL}, "1"},
    {{"Name:string", "Name = \"a\" | Name = \"b\".", NULL}, "2"},
    {{"Name:string", "Name ~= \"a\".", NULL}, "infinite"},
    {{LIST "P(L)", "?x[E] y[E]: P(cons(x, cons(y, nil))).", NULL}, "infinite"},
    {{LIST "C:L\n A:E", "C = cons(A, nil).", NULL}, "2"},
    {{"p\n q", "{ p <- q. } { q <- p. }", NULL}, "2"},
    {{"p\n q", "{ p <- ~q. q <- ~p. } ~q.", NULL}, "0"},
    {{"p\n a", "{ p <- ~p & a. }", NULL}, "1"},
    {{"p\n a", "{ p <- p | a. }", "p = true"}, "1"},
    {{"p\n a", "{ p <- ~(~p & ~a). }", NULL}, "2"},
    {{"p\n a", "{ p <- (p <=> a). }", NULL}, "1"},
    {{"p", "#{x[int]: 4611686018427387900 < x < 4611686018427387910} = 9.", NULL}, "2"},
    {{SMALL "p\n C:N D:N", "{ p <- (C - D) * #{x[N]: p} = 0. }", NULL}, "4"},
    {{SMALL "p\n C:N D:N", "{ p <- (C - D) * #{x[N]: p} = 0. }", "C = 2 D = 2 p = true"}, "1"},
    {{SMALL "p\n C:N D:N", "{ p <- #{x[N]: p} / (C - D) ~= 3. }", "C = 2 D = 2 p = true"}, "1"},
    {{"type M = {1..100} isa int\n P(M) Q(M)",
      "{ P(1). !y: P(y) <- Q(y) & y =< 2 ^ #{x: P(x)}. } !x: Q(x) <=> x < 3 | P(x) & x < 5. P(4).", NULL},
     "2"},
    {{SMALL "P(N) Q(N)",
      "{ P(1). !y: P(y) <- Q(y) & abs(sum{x: P(x): x * 1000000000000}) > y * 999999999999 - 1000000000000. } P(4).",
      NULL},
     "4"},
    {{"type M = {1..42} isa int\n p\n C:M", "{ p <- C + #{x[M]: x < 4 & p} / C >= C. }", NULL}, "42"},
    {{SMALL "P(N) C:N", "{ !y: P(y) <- sum{x[N]: true: #{z[N]: P(x)} - #{z[N]: P(x)}} < C. } P(1).", NULL}, "4"},
    {{"type Empty\n C:Empty", "", "Empty = {}"}, "0"},
};

START_TEST(counts_are_as_worked_out) {
    Problem problem = specimen_problem(test_pool(), known[_i].specimen);
    const char *count = problem_count_text(test_pool(), &problem);
    ck_assert_msg(!strcmp(count, known[_i].count), "%s: %s, not %s", known[_i].specimen.theory, count, known[_i].count);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, counts_are_as_worked_out, 0, COUNT_OF(known));
}
