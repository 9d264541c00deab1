"""Values go in and come out as they were, and bad ones are refused."""

import datetime
from decimal import Decimal
from fractions import Fraction

import pandas
import pytest

import justid


@pytest.fixture
def kb():
    return justid.loads("""
        vocabulary V {
            type Part  type Jug constructed from {Big, Small}  type Move constructed from {Pour(Jug, Jug)}
            Price(Part):nat  partial Weight(Part):float  Needs(Part, Part)  Has(Part)  Budget:int  urgent
            Allowed(Move)  Due:date  Opens:clock
        }
        theory T : V { !a b: Needs(a, b) & Has(a) => Has(b).  sum{p: Has(p): Price(p)} =< Budget. }""")


@pytest.mark.parametrize("name, data", [
    ("Part", {"frame", "</td>", 'a "b"\n', "é"}),
    ("Price", {"frame": 400, "dynamo": 2**63 - 1}),
    ("Weight", {"frame": 0.1, "dynamo": Fraction(1, 3), "bell": 2}),
    ("Needs", {("lights", "dynamo")}),
    ("Needs", set()),
    ("Budget", -5),
    ("urgent", True),
    ("urgent", False),
    ("Allowed", {"Pour(Big,Small)"}),
    ("Due", datetime.date(2026, 12, 31)),
    ("Opens", datetime.time(7, 30)),
])
def test_data_comes_back_as_it_went_in(kb, name, data):
    kb[name] = data
    assert kb[name] == data and type(kb[name]) is type(data)


@pytest.mark.parametrize("name, data", [
    ("Price", {"frame": "much"}),
    ("Price", {"frame": 2**64 + 1}),
    ("Price", {"frame": -1}),
    ("Weight", {"frame": float("nan")}),
    ("Weight", {"frame": Decimal(10) ** 30}),
    ("Needs", ["frame"]),
    ("Needs", [("a", "b"), ("c",)]),
    ("Part", ["a\0b"]),
    ("Part", [None]),
    ("Jug", ["Big"]),
    ("Due", 5),
    ("Nothing", [1]),
])
def test_bad_data_is_refused_and_changes_nothing(kb, name, data):
    kb["Price"] = {"frame": 400}
    with pytest.raises(justid.InputError):
        kb[name] = data
    assert kb["Price"] == {"frame": 400}


def test_tables_come_in_any_order_and_sessions_keep_theirs(kb):
    kb["Price"] = {"frame": 400, "dynamo": 35}
    kb["Part"] = ["frame"]
    with pytest.raises(justid.InputError, match="dynamo"):
        kb.count()
    del kb["Part"]
    kb["Budget"] = 100
    session = kb.session()
    kb["Budget"] = 1000
    assert session.propagate("Has").false("Has") == {"frame"} and kb.propagate("Has").false("Has") == set()
    session.assume("Has(frame) | Has(dynamo)")
    assert session.propagate("Has")["Has"] == {"dynamo"}


def test_pandas_goes_both_ways(kb):
    table = pandas.DataFrame({"Part": ["dynamo", "frame"], "Price": [35, 400]})
    for data in (table, table.set_index("Part")["Price"]):
        kb["Price"] = data
        assert kb.structure.frame("Price").equals(table)
    kb["Part"] = table["Part"]
    assert kb["Part"] == {"dynamo", "frame"}


def test_advice_on_a_csv_file_names_no_flag(kb, tmp_path):
    (tmp_path / "weights.csv").write_text('Part;Weight\nframe;1,250\n')
    kb.load_csv("Weight", tmp_path / "weights.csv")
    kb.set(decimal="comma")
    assert kb["Weight"] == {"frame": 1.25}
    kb.loads("theory A : V {} structure B : V {} structure C : V {}")
    with pytest.raises(justid.InputError, match="option 'structure'") as caught:
        kb.count()
    assert "--" not in str(caught.value)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name, text", [("Nothing", "a\n"), ("Weight", "x,y,z\na,1,2\n"), ("Weight(u,v)", "x,y\n")])
def test_no_message_names_a_flag(kb, tmp_path, name, text):
    (tmp_path / "t.csv").write_text(text)
    kb.load_csv(name, tmp_path / "t.csv")
    empty = justid.loads("vocabulary V { type A  P(A) } theory T : V { }")
    for question in kb.count, empty.count, lambda: empty.minimize("1 +"):
        with pytest.raises((justid.InputError, justid.InputWarning)) as caught:
            question()
        assert "--" not in f"{caught.value} {getattr(caught.value, 'file', '')}"


def test_a_quoted_name_goes_in_and_out_as_its_text():
    kb = justid.loads("vocabulary { type P := {ann, 'Jo Lee', 'a(b)'} age: P -> Int } theory { }")
    kb["age"] = ages = {"ann": 1, "Jo Lee": 2, "a(b)": 3}
    assert kb.model()["age"] == ages


def test_an_error_has_its_place():
    with pytest.raises(justid.InputError) as caught:
        justid.loads("vocabulary V { p }\ntheory T : V { p & wrong(1). }", name="shop.idp")
    error = caught.value
    assert (error.file, error.line, error.column) == ("shop.idp", 2, 20)
    assert error.diagnostics[0].end_column > 20
    with pytest.warns(justid.InputWarning, match="not used"):
        justid.loads("vocabulary V { type T = {1} p } theory T : V { !x[T]: p. }")


def test_text_stays_text_in_a_notebook(kb):
    kb["Price"] = {"<script>": 1}
    kb["Budget"] = 0
    assert "&lt;script" in kb.explain('~Has("<script>")')._repr_html_()
    kb["Budget"] = 1
    assert "<script" not in kb.propagate()._repr_html_() and "&lt;script" in kb.propagate()._repr_html_()
