"""Finds the cores and memory that this process may use. In a container they are fewer than the host's."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

_ROOT = Path("/")
_NO_LIMIT = 1 << 60  # version 1 of cgroups writes "no limit" as a number near 2**63


def usable_cores() -> int:
    """Counts the cores that this process may run on, or fewer if it has a quota of processor time."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for group in _groups("cpu"):
        share = _numbers(group / "cpu.max") or [
            *_numbers(group / "cpu.cfs_quota_us"),
            *_numbers(group / "cpu.cfs_period_us"),
        ]
        if len(share) == 2 and min(share) > 0:
            quota, period = share
            cores = min(cores, -(-quota // period))
    return cores


def usable_memory() -> int | None:
    """Gives the bytes that this process could hold if it were alone, or None if that is unknown."""
    sizes = [
        size
        for group in _groups("memory")
        for name in ("memory.max", "memory.high", "memory.limit_in_bytes")
        for size in _numbers(group / name)
    ]
    with suppress(AttributeError, ValueError, OSError):  # Windows has no sysconf
        sizes.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    return min((size for size in sizes if 0 < size < _NO_LIMIT), default=None)


def _groups(controller: str) -> Iterator[Path]:
    """Yields the folders of this process's control group and of those above it, whose limits bind it too."""
    top = _ROOT / "sys/fs/cgroup"
    for line in _text(_ROOT / "proc/self/cgroup").splitlines():
        controllers, _, name = line.partition(":")[2].partition(":")
        if not controllers:
            mounts = [top]  # version 2
        elif controller in controllers.split(","):
            mounts = [top / controllers, top / controller]
        else:
            continue
        # A container may be told its name on the host, while its own group is what is mounted at the top.
        group = PurePosixPath(name.lstrip("/"))
        yield from (mount / level for mount in mounts for level in (group, *group.parents))


def _numbers(file: Path) -> list[int]:
    try:
        return [int(word) for word in _text(file).split()]
    except ValueError:  # "max"
        return []


def _text(file: Path) -> str:
    try:
        return file.read_text("utf-8", "replace")
    except OSError:
        return ""
