"""Who descends from whom, as a table of nodes in which a parent always comes before its children.

A node is the center itself, a founder, a division or a beneficial mutation. Each cell points to the last node
on its line. A founder or a mutation begins a clone: all the cells that descend from it.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gcdash.model.compiled import compiled

Records = NDArray[Any]
"""An array of one of the record types that are defined here."""
Rows = NDArray[np.int32]

ROOT, FAMILY, MUTATION, DIVISION = range(4)
KINDS = ("center", "family", "mutation", "division")

NODE = np.dtype(
    [
        ("day", np.float64),
        ("parent", np.int32),
        ("number", np.int32),  # from 1, in order, among all of its kind that ever were
        ("bin", np.int32),  # of its cell just after it, counted from the founders'
        ("population", np.int32),  # the cells of the whole center then
        ("cells", np.int32),  # its living descendants at the last pruning
        ("peak", np.int32),  # the most of them at any pruning
        ("prominence", np.float32),  # the same, as a share of the center
        ("step", np.int8),  # the bins by which a mutation moved its cell
        ("kind", np.int8),
    ],
    align=True,
)
CELL = np.dtype(
    [
        ("node", np.int32),
        ("bin", np.int32),
        ("family", np.int32),
        ("clone", np.int32),  # the last on its line, of the clones that are being watched
        ("tag", np.int32),  # an onlooker's own mark, which both daughters inherit
        ("beneficial", np.int32),  # the mutations on its line
        ("neutral", np.int32),  # these can change affinity, but by less than half a bin
        ("harmful", np.int32),
        ("silent", np.int32),
    ]
)

PROMINENT = 0.01
"""A clone that has held this share of the center is remembered after its death."""
_SMALL_CENTER = 100  # a share is of at least so many cells: the last cell alive has not swept a center


def node_names(nodes: Records) -> list[str]:
    """Such as family12 or mutation3. No two nodes of a center share one."""
    pairs = zip(nodes["kind"].tolist(), nodes["number"].tolist(), strict=True)
    return [f"{KINDS[kind]}{number or ''}" for kind, number in pairs]


@compiled
def prune(nodes: Records, cells: Records, least: float) -> int:
    """Keep the forks and clones on the lines of these cells, and any other clone of `least` prominence.

    It works in place, and returns the number of nodes that are left.
    """
    living, branches = np.zeros(len(nodes), np.int32), np.zeros(len(nodes), np.int32)
    for cell in cells:
        living[cell.node] += 1
        branches[cell.node] += 1
    for i in range(len(nodes) - 1, 0, -1):
        living[nodes[i].parent] += living[i]
        branches[nodes[i].parent] += living[i] > 0
    moved_to, kept, share = np.zeros(len(nodes), np.int32), 0, 1 / max(len(cells), _SMALL_CENTER)
    for i in range(len(nodes)):
        node = nodes[i]
        node.parent = moved_to[node.parent]
        node.cells = living[i]
        if node.kind == DIVISION:
            needed = branches[i] == 2
        else:
            node.peak = max(node.peak, living[i])
            node.prominence = max(node.prominence, living[i] * share)
            needed = i == 0 or living[i] > 0 or node.prominence >= np.float32(least)
        moved_to[i] = kept if needed else node.parent
        if needed:
            nodes[kept] = node
            kept += 1
    for cell in cells:
        cell.node = moved_to[cell.node]
    return kept


@compiled
def nearest(nodes: Records, chosen: NDArray[np.bool_]) -> Rows:
    """For each node, the last of the `chosen` on its line, itself included, as a row among those.

    The root must be chosen.
    """
    rows, count = np.zeros(len(nodes), np.int32), 0
    for i in range(len(nodes)):
        rows[i] = count if chosen[i] else rows[nodes[i].parent]
        count += chosen[i]
    return rows
