"""Limits, Ctrl-C, threads, and freeing in any order."""

import copy
import gc
import itertools
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import justid

# With `hard`, 14 by 14 parity constraints that cannot hold, which no solver here refutes in time.
PARITY = """
    vocabulary V { type N = {1..14} isa int  On(N, N)  hard; easy; sure }
    theory T : V {
        !x: hard => #{y: On(x, y)} % 2 = 0.
        !y: hard => (#{x: On(x, y)} % 2 = 0 <=> y > 1).
        hard => ~easy. sure | easy. sure | ~easy.
    }"""


def test_a_limit_leaves_what_is_certain_and_a_session_that_works():
    session = justid.loads(PARITY, time_limit=0.5).session()
    with pytest.raises(justid.LimitError) as caught:
        session.propagate()
    assert caught.value.partial["sure"] is True
    session.assume("easy")
    assert session.propagate()["hard"] is False


def test_ctrl_c_stops_a_call_while_other_threads_run():
    session = justid.loads(PARITY).session()
    session.assume("hard")
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits it ignored
    threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        session.propagate()
    session.retract("hard")
    assert session.truth("sure") is True


def test_objects_go_in_any_order():
    for order in itertools.permutations(range(5)):
        kb = justid.load("examples/bicycle.idp")
        session = kb.session()
        search = session.models()
        objects = [kb, session, search, next(search), session.propagate()]
        del kb, session, search
        for at in order:
            objects[at] = None
            assert objects[3] is None or objects[3]["Budget"] == 1500
            assert objects[2] is None or next(objects[2]).covers


def test_cycles_closing_and_copies_do_not_crash():
    kb = justid.load("examples/bicycle.idp")
    model = kb.model()
    with pytest.raises(TypeError):
        copy.deepcopy(model)
    twin = copy.copy(model)
    del model
    assert twin.why().nodes
    kb.close()
    with pytest.raises(justid.Error, match="closed"):
        twin["Has"]
    cycle = [justid.load("examples/bicycle.idp")]
    cycle += [cycle[0].session(), cycle[0].model(), cycle]
    del cycle
    assert gc.collect()


def count_thrice(kb):
    return kb.count(), kb.session().count(), len(list(kb.models(total=True)))


def test_threads_share_a_knowledge_base():
    kb = justid.load("examples/bicycle.idp")
    with ThreadPoolExecutor(4) as pool:
        counts = list(pool.map(count_thrice, [kb] * 12))
    assert len(set(itertools.chain(*counts))) == 1
