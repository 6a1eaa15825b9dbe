"""Work spread over the cores. Threads suffice, because the compiled loops release the GIL."""

import functools
import itertools
import math
import os
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

Task = TypeVar("Task")
Answer = TypeVar("Answer")


def usable_cores() -> int:
    """The cores that this process may use, held to the CPU quota of its container or service."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([cores, *_quotas()])


@functools.cache
def _quotas(root: str = "") -> list[int]:
    """The quotas, in whole cores, of this process's Linux control group and of each group above it."""

    def read(path: str) -> str:
        try:
            with open(root + path, encoding="utf-8", errors="replace") as file:
                return file.read()
        except OSError:
            return ""

    quotas = []
    for controllers, group in re.findall(r"^\d+:(.*?):(/.*)", read("/proc/self/cgroup"), re.M):
        if not controllers:  # version 2
            mount, names = "/sys/fs/cgroup", ["cpu.max"]
        elif "cpu" in controllers.split(","):
            mount, names = "/sys/fs/cgroup/cpu", ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        else:
            continue
        for folder in itertools.accumulate(f"{part}/" for part in group.rstrip("/").split("/")):
            text = " ".join(read(mount + folder + name) for name in names)
            if limit := re.fullmatch(r"([1-9]\d*)\s+([1-9]\d*)\s*", text):  # no quota is "max" or -1
                quotas.append(math.ceil(int(limit[1]) / int(limit[2])))
    return quotas


def in_order(work: Callable[[Task], Answer], tasks: Iterable[Task], workers: int | None) -> Iterator[Answer]:
    """`map(work, tasks)` on so many threads (None: all cores), with only a few tasks under way at a time."""
    workers = workers or usable_cores()
    if workers <= 1:
        yield from map(work, tasks)
        return
    with ThreadPoolExecutor(workers) as pool:
        pending: deque[Future[Answer]] = deque()
        for task in tasks:
            pending.append(pool.submit(work, task))
            if len(pending) > 2 * workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
