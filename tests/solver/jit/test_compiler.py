import json
import os
from math import inf
from time import perf_counter

import pytest

from soft_tt.solver.arrays.rng import fresh_rng
from soft_tt.solver.jit import CompileError, compiler
from soft_tt.solver.jit.bits import bit_count, lowest_bit
from soft_tt.solver.jit.bundle import Bundle, Ints, ReadOnly
from soft_tt.solver.jit.compiler import entry, kernel
from soft_tt.solver.jit.plain import NeedsCompiling, running_plain
from tests.helpers import in_subprocess, softtt


class Counter(Bundle):
    count: int
    items: Ints


@kernel
def _add(counter: Counter) -> None:
    counter.count += 1


def sets_a_number(counter: ReadOnly[Counter]) -> None:
    counter.count = 1


def sets_an_item(counter: ReadOnly[Counter]) -> None:
    counter.items[0] = 1


def hands_it_on(counter: ReadOnly[Counter]) -> None:
    _add(counter)


def may_write(counter: Counter) -> None:
    _add(counter)


@pytest.fixture(autouse=True)
def own_entries(monkeypatch):
    monkeypatch.setattr(compiler, "_entries", [])
    monkeypatch.setattr(compiler, "attach_cache", lambda _: False)


@pytest.mark.skipif(compiler.IS_PLAIN, reason="only the compiler checks it")
@pytest.mark.parametrize("function", [sets_a_number, sets_an_item, hands_it_on])
def test_a_kernel_cannot_change_what_it_may_only_read(function):
    with pytest.raises(CompileError):
        entry(function).load()


def test_an_entry_takes_only_its_own_kind_of_bundle():
    counter, add = Counter(items=[0]), entry(may_write)
    add(counter)
    assert counter.count == 1
    with pytest.raises(TypeError):
        add(fresh_rng(0))


def never_ends(counter: Counter) -> None:
    while True:
        counter.count += 1


def divides_by_zero(counter: Counter) -> float:
    return 1 / counter.count


@pytest.mark.skipif(compiler.IS_PLAIN, reason="there is no compiler to give way to")
@pytest.mark.parametrize("function", [never_ends, divides_by_zero])
def test_plain_python_gives_way_to_the_compiler(function):
    marked = entry(function)
    with running_plain([marked], perf_counter() + 0.01), pytest.raises(NeedsCompiling):
        marked(Counter(items=[]))
    assert marked.plain_until is None


def counts_bits(bits: int) -> int:
    return 100 * lowest_bit(bits) + bit_count(bits)


def test_plain_python_counts_bits_as_the_processor_does():
    marked, words, expected = entry(counts_bits), [0, 12, -1, -(1 << 63)], [6400, 202, 64, 6301]
    with running_plain([marked], inf):
        assert list(map(marked, words)) == expected
    assert list(map(marked, words)) == expected


def test_plain_python_gives_the_timetable_that_compiled_code_does():
    softtt("init", "term")
    command = ["solve", "term", "--iterations", 1500, "--workers", 1, "--method", "anneal", "-o", "-"]
    plain = in_subprocess(*command, env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    assert plain.returncode == 0
    assert json.loads(plain.stdout)["classes"] == json.loads(softtt(*command).stdout)["classes"]


def test_a_numba_that_does_not_work_is_one_message_and_a_status_of_its_own(tmp_path):
    softtt("init", "term")
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken" / "numba.py").write_text("raise ImportError('it needs another NumPy')")
    path = os.pathsep.join([str(tmp_path / "broken"), os.environ.get("PYTHONPATH", "")])
    result = in_subprocess("solve", "term", env=os.environ | {"PYTHONPATH": path})
    assert result.returncode == 3
    assert "could not be compiled" in result.stderr and "Traceback" not in result.stderr


class Step(Bundle, is_constant=True):
    sizes: Ints


class Stairs(Bundle, is_constant=True):
    first: Step
    second: Step


def climbs(stairs: Stairs, counter: Counter) -> None:
    counter.count = 10 * stairs.first.sizes[0] + stairs.second.sizes[0]


def test_a_kernel_sees_a_change_to_a_part_that_lies_inside_its_parent():
    stairs, counter = Stairs(first=Step(sizes=[1]), second=Step(sizes=[2])), Counter(items=[])
    stairs.second.sizes = [3]
    entry(climbs)(stairs, counter)
    assert counter.count == 13
