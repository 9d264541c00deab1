"""The answers, against brute force over the bicycle shop."""

import itertools
import math
import random
import re
from fractions import Fraction
from pathlib import Path

import pytest

import justid

FRAMES = {"City": 400, "Gravel": 700, "Race": 900}
GEARS = {"Derailleur": 150, "Hub": 250, "Single": 40}
EXTRAS = {"Belt": 120, "Dynamo": 80, "Lights": 45, "Motor": 900, "Rack": 35}


def price(frame, gears, has):
    return FRAMES[frame] + GEARS[gears] + sum(EXTRAS[extra] for extra in has)


def is_sold(frame, gears, has):
    return (
        not ("Belt" in has and gears == "Derailleur")
        and not ("Motor" in has and (gears == "Single" or "Dynamo" in has))
        and not ("Lights" in has and not has & {"Dynamo", "Motor"})
        and not (frame == "Race" and (gears != "Derailleur" or has & {"Rack", "Motor"}))
        and price(frame, gears, has) <= 1500
    )


SUBSETS = [frozenset(some) for size in range(6) for some in itertools.combinations(EXTRAS, size)]
BICYCLES = {each for each in itertools.product(FRAMES, GEARS, SUBSETS) if is_sold(*each)}
CLAIMS = {
    "Has(Motor)": lambda frame, gears, has: "Motor" in has,
    "~Has(Dynamo)": lambda frame, gears, has: "Dynamo" not in has,
    "Has(Lights) & Has(Belt)": lambda frame, gears, has: has >= {"Lights", "Belt"},
    "ChosenFrame ~= City": lambda frame, gears, has: frame != "City",
    "#{e: Has(e)} < 2": lambda frame, gears, has: len(has) < 2,
    "GearsPrice(ChosenGears) < 200": lambda frame, gears, has: GEARS[gears] < 200,
}


@pytest.fixture
def shop():
    return justid.load("examples/bicycle.idp")


def as_bicycle(model):
    return model["ChosenFrame"], model["ChosenGears"], frozenset(model["Has"])


def test_models_are_counted_listed_and_covered(shop):
    assert shop.count() == len(BICYCLES) == sum(model.covers for model in shop.models())
    assert {as_bicycle(model) for model in shop.models(total=True)} == BICYCLES
    assert len(list(shop.models(limit=3))) == 3


def test_optima_take_a_block_or_a_term(shop):
    best = shop.minimize("Price")
    assert best.value == price(*as_bicycle(best)) == min(price(*each) for each in BICYCLES)
    assert shop.maximize("#{e: Has(e)}").value == max(len(has) for _, _, has in BICYCLES)
    assert shop.query("CheapExtras") == {extra for extra, cost in EXTRAS.items() if cost < 100}
    shop.set(structure=["S", "Impossible"])
    assert shop.minimize("Price") is None and shop.model() is None and shop.propagate() is None


@pytest.mark.parametrize("maximize", [False, True])
def test_priorities_and_the_next_best(shop, maximize):
    session = shop.session()
    session.assume("Has(Lights)")
    for asked, left in (shop, BICYCLES), (session, [each for each in BICYCLES if "Lights" in each[2]]):
        ranks = sorted(((len(each[2]), price(*each)) for each in left), reverse=maximize)
        best = (asked.maximize if maximize else asked.minimize)("#{e: Has(e)}", "Price")
        assert best.optima == ranks[0] and best.value == ranks[0][0]
        models = list(asked.best(["#{e: Has(e)}", "Price"], limit=7, maximize=maximize))
        assert [model.optima for model in models] == ranks[:7]
        assert [price(*as_bicycle(model)) for model in models] == [cost for _, cost in ranks[:7]]
        assert sum(model.covers for model in asked.best("Price")) == len(left)


def test_a_limit_leaves_the_best_so_far():
    kb = justid.loads("""
        vocabulary V { type N = {1..400} isa int  Edge(N,N)  In(N) }
        theory T : V { !a b: Edge(a,b) => ~In(a) | ~In(b). }""")
    kb["Edge"] = edges = random.Random(1).sample(list(itertools.combinations(range(1, 401), 2)), 3000)
    best, seconds = None, 0.25
    while best is None and seconds < 20:
        kb.set(time_limit=seconds)
        with pytest.raises(justid.LimitError) as stopped:
            kb.maximize("#{n: In(n)}")
        best, seconds = stopped.value.partial, 2 * seconds
    kb.set(time_limit=None)
    chosen = best["In"]
    assert len(chosen) == best.value < best.bound and not any(set(edge) <= chosen for edge in edges)


def test_a_session_grounds_once(shop):
    shop.set(output="Basics")
    session = shop.session()
    grounded = shop.statistics["atoms"]
    session.assume("ChosenFrame ~= City")
    pairs = {(frame, gears) for frame, gears, _ in left_by(["ChosenFrame ~= City"])}
    earlier = session.models()
    session.assume("ChosenGears = Hub")
    assert session.count() == sum(gears == "Hub" for _, gears in pairs)
    assert session.minimize("Price").value == FRAMES["Gravel"] + GEARS["Hub"]
    assert session.blame("ChosenFrame = Gravel") == session.assumptions and session.blame() is None
    del session
    assert sorted((model["ChosenFrame"], model["ChosenGears"]) for model in earlier) == sorted(pairs)
    assert shop.statistics["atoms"] == grounded


def test_a_session_gives_total_models(shop):
    assert {as_bicycle(model) for model in shop.session().models(total=True)} == BICYCLES


def test_a_session_computes_with_floats_that_the_theory_only_names():
    session = justid.loads("vocabulary V { X:float Y:float Z:float } theory T : V { X = 1.5 | X = 2.5. }").session()
    assert session.maximize("X").value == 2.5 and session.truth("X > 1")
    session.assume("X + Y = 4")
    session.assume("Y > 2")
    assert session.propagate()["Y"] == 2.5
    assert session.to_withdraw("Z < X & Z > 2") == ["Y > 2"]


def left_by(claims):
    return [each for each in BICYCLES if all(CLAIMS[claim](*each) for claim in claims)]


def test_a_session_follows_random_choices(shop):
    session, chooser, assumed = shop.session(), random.Random(1), set()
    for _ in range(40):
        claim = chooser.choice(list(CLAIMS))
        (session.retract if claim in assumed else session.assume)(claim)
        assumed ^= {claim}
        left, certain = left_by(assumed), session.propagate()
        assert session.count() == len(left) and set(session.assumptions) == assumed
        if left:
            assert certain["Has"] == frozenset.intersection(*(has for _, _, has in left))
            assert {run.low for run in certain.ranges("ChosenFrame")} == {frame for frame, _, _ in left}
            assert session.minimize("Price").value == min(price(*each) for each in left)
            continue
        blamed = set(session.explain().assumptions)
        assert certain is None and not left_by(blamed) and all(left_by(blamed - {one}) for one in blamed)
        assert set(session.blame()) == blamed
        assert left_by(assumed - set(session.to_withdraw()))


def test_a_consequence_is_explained_by_the_assumptions(shop):
    session = shop.session()
    with session.assuming("Has(Rack)", "Has(Belt)"):
        why = session.explain("ChosenFrame ~= Race")
        assert why.finding == "holds" and why.minimal and len(why.assumptions) == 1
        assert re.search(r"bicycle.idp:\d+: ChosenFrame = Race =>", str(why))
        every = session.explanations("ChosenFrame = Race")
        assert {tuple(each.assumptions) for each in every} == {("Has(Rack)",), ("Has(Belt)",)}
        assert session.to_withdraw("ChosenFrame = Race") == ["Has(Rack)", "Has(Belt)"]
    assert session.assumptions == [] and session.explain("Has(Rack)").finding == "open"


def test_relevance_shrinks_with_answers_and_with_goals():
    session = justid.loads("""
        vocabulary V { member; student; rich; car; bike; discount }
        theory T : V { { discount <- member. discount <- student & ~rich. }  car | bike. }""").session()
    assert session.relevant() == {"car", "bike"}
    assert session.relevant("discount") == {"member", "student", "rich", "discount"}
    session.assume("~student")
    assert session.relevant("discount") == {"member", "discount"}
    session.assume("car")
    assert session.relevant() == set()


def test_wide_numbers_come_as_ranges():
    session = justid.loads("""
        vocabulary V { type Cents = {0..1000000} isa int  Rev:Cents Cost:Cents Gross:Cents  Debt:int }
        theory T : V { Gross = Rev - Cost. Gross > 5000. Cost > 20000. Cost ~= 30000. Debt < Cost. }""").session()
    certain = session.propagate()
    assert certain.ranges("Gross") == [justid.Range(5001, 979999)]
    assert certain.ranges("Cost") == [justid.Range(20001, 29999), justid.Range(30001, 994999)]
    assert certain.ranges("Debt") == [justid.Range(-math.inf, 994998)]
    assert certain.truth("Gross = 5000") is False and certain.truth("Gross = 5001") is None
    assert session.count() == math.inf
    session.assume("Rev = 25002")
    assert session.propagate()["Gross"] == 5001


def test_only_numbers_are_left_with_their_gaps():
    kb = justid.loads("""
        vocabulary V { type Town  Home:Town  X:nat  p; q }
        theory T : V { p | Home ~= "t100". ~p | q | Home ~= "t100". ~q | Home ~= "t100". X < 900. X ~= 7. }""")
    kb["Town"] = [f"t{number:03}" for number in range(300)]
    certain = kb.propagate(ends_only=True)
    assert certain.false("Home") == {"t100"} and certain.ranges("X")[-1].high == 899


def test_reals_come_as_intervals():
    session = justid.loads("vocabulary V { Rate:float } theory T : V { 0 < Rate =< 0.25. }").session()
    assert session.propagate().ranges("Rate") == [justid.Range(0, 0.25, low_excluded=True)]
    assert session.propagate().truth("Rate = 0") is False
    session.assume("3 * Rate = 0.5")
    assert session.propagate()["Rate"] == Fraction(1, 6)


def test_a_count_may_have_any_number_of_digits():
    kb = justid.loads("vocabulary V { type N = {1..20000} isa int P(N) } theory T : V {}")
    assert kb.count() == kb.model().covers == 2**20000
    assert "covers at least 10^6020" in kb.model()._repr_html_()


def test_the_second_dialect_has_its_annotations():
    kb = justid.loads("""
        vocabulary V { [may vote] vote : () -> Bool
            age : () -> Int }
        theory T : V { [voters are adults] vote() => age() >= 18. }""")
    assert kb.vocabulary["vote"].reading == "may vote"
    session = kb.session()
    session.assume("age() < 12")
    assert session.propagate()["vote"] is False
    assert "voters are adults" in str(session.explain("~vote()"))


def test_a_model_says_why_and_shows_in_a_notebook():
    model = justid.load("examples/access.idp").model()
    why = model.why()
    assert {node.text for node in why.nodes if node.kind == "chosen"} == {"Approved(1)", "~Approved(3)"}
    assert str(why).startswith("the theory holds") and why.nodes[0].because
    assert why._repr_html_().startswith("<svg") and "<td" in model._repr_html_()


def test_a_type_that_a_procedure_would_fill_is_an_error():
    kb = justid.loads("""
        vocabulary V { type N = {1..3} isa int  type Tag  Of(N) : Tag }  theory T : V { }
        procedure tag(n) { return "bin" .. n }  structure S : V { Of = procedure tag }""")
    with pytest.raises(justid.InputError, match="Lua is not available"):
        kb.count()


def test_the_readme_runs():
    exec(re.search(r"```python\n(.*?)```", Path("README.md").read_text(), re.S)[1], {})
