import os

import pytest

from soft_tt import machine
from soft_tt.solver.options import all_cores

GB = 1 << 30
V2, V1 = "0::/jobs/term\n", "5:memory:/docker/abc\n4:cpu,cpuacct:/docker/abc\n1:name=systemd:/\n"


@pytest.fixture
def host(tmp_path, monkeypatch):
    """A host of 16 cores and 64 GB, with the given control groups."""
    monkeypatch.setattr(machine, "_ROOT", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    pages = {"SC_PHYS_PAGES": 64 * GB // 4096, "SC_PAGE_SIZE": 4096}
    monkeypatch.setattr(os, "sysconf", pages.get, raising=False)

    def build(membership, files):
        files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
        for name, text in (files | {"proc/self/cgroup": membership}).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    return build


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        ("0::/", {"cpu.max": "200000 100000"}, 2),
        (V2, {"jobs/term/cpu.max": "150000 100000"}, 2),
        (V2, {"jobs/term/cpu.max": "20000 100000"}, 1),
        (V2, {"jobs/term/cpu.max": "max 100000", "jobs/cpu.max": "300000 100000"}, 3),
        (V2, {"jobs/term/cpu.max": "6400000 100000", "other/cpu.max": "100000 100000"}, 16),
        (V2, {"jobs/term/cpu.max": "100000 0"}, 16),
        (V1, {"cpu,cpuacct/cpu.cfs_quota_us": 400000, "cpu,cpuacct/cpu.cfs_period_us": 100000}, 4),
        (V1, {"cpu/docker/abc/cpu.cfs_quota_us": 50000, "cpu/docker/abc/cpu.cfs_period_us": 10000}, 5),
        (V1, {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, 16),
    ],
)
def test_default_workers_keep_to_the_cpu_quota(host, membership, files, cores):
    host(membership, files)
    assert machine.usable_cores() == all_cores() == cores


@pytest.mark.parametrize(
    ("membership", "files", "size"),
    [
        ("0::/", {"memory.max": 2 * GB}, 2 * GB),
        (V2, {"jobs/term/memory.max": "max", "jobs/memory.max": 3 * GB}, 3 * GB),
        (V2, {"jobs/term/memory.max": 3 * GB, "jobs/term/memory.high": GB}, GB),
        (V2, {"jobs/term/memory.max": 100 * GB}, 64 * GB),
        (V1, {"memory/memory.limit_in_bytes": GB}, GB),
        (V1, {"memory/docker/abc/memory.limit_in_bytes": 2**63 - 4096}, 64 * GB),
    ],
)
def test_memory_is_the_tightest_limit(host, membership, files, size):
    host(membership, files)
    assert machine.usable_memory() == size


def test_a_system_that_tells_nothing(host, monkeypatch):
    monkeypatch.delattr(os, "sysconf")
    assert (machine.usable_cores(), machine.usable_memory()) == (16, None)
