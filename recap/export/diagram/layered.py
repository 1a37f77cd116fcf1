"""The layered layout: the ends left and right, and their paths in columns between."""

from bisect import bisect, insort
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from math import ceil
from statistics import fmean

from recap.export.diagram.geometry import COLUMN, FAN, ROW
from recap.export.diagram.layers import Neighbours, layers_of, neighbours_of, poles_of
from recap.export.diagram.model import Diagram

# Two ends are always this many columns apart, so that they need not move as paths arrive.
_LEAST_SPAN = 4
_SWEEPS = 6
_MOST_TO_SIFT = 36
_MOST_ROWS_TO_CENTRE = 16
_LANE_HEIGHT = 0.75
_LONGEST_LIST = 40


def layered(diagram: Diagram) -> dict[str, complex]:
    neighbours = neighbours_of(diagram)
    poles = poles_of(diagram, neighbours)
    layers = layers_of(diagram, neighbours, poles)
    grid = _Grid(diagram, layers)
    grid.reduce_crossings()
    points = [complex(x, y) for x, y in zip(grid.layer, grid.heights(), strict=True)]
    places = {node: points[vertex] for node, vertex in grid.vertex.items()}
    rows = max(map(len, grid.columns))
    if len(grid.columns) > 7 and rows <= 2:
        return _folded(places, len(grid.columns), rows)
    if len(grid.columns) > 5 and rows == 1:  # A zigzag gives each link more length for its label.
        places = {node: p + 0.8j * (p.real % 2) for node, p in places.items()}
    if rows <= _MOST_ROWS_TO_CENTRE:
        _centre_lone_stops(places, points, grid, neighbours, poles)
    if rows > _LONGEST_LIST:
        _stagger(places)
    span = layers[poles[1]] if len(poles) == 2 else max(layers.values())
    if len(poles) == 2:
        _level(places, poles, layers, [points[lane].imag for lane in grid.direct])
    extra = max((_LEAST_SPAN if len(poles) == 2 else 2.5) / span - 1, 0) if span else 0
    level = places[poles[0]].imag
    return {
        node: complex((p.real + extra * min(max(p.real, 0), span)) * COLUMN, (p.imag - level) * ROW)
        for node, p in places.items()
    }


class _Grid:
    """Vertices in columns: the nodes, then a lane wherever a link passes through a layer."""

    def __init__(self, diagram: Diagram, layers: dict[str, int]) -> None:
        self.vertex = {node.id: index for index, node in enumerate(diagram.nodes)}
        self.layer = [layers[node] for node in self.vertex]
        self.joined: list[list[int]] = [[] for _ in self.layer]
        self.mates: list[list[int]] = [[] for _ in self.layer]
        ends = {node.id for node in diagram.nodes if node.end}
        self.direct: list[int] = []
        for link in diagram.links:
            lanes = self._join(self.vertex[link.source], self.vertex[link.target])
            if {link.source, link.target} == ends:
                self.direct = lanes
        first = min(self.layer)
        self.columns: list[list[int]] = [[] for _ in range(first, max(self.layer) + 1)]
        for vertex in self._depth_first():
            if vertex not in self.direct:
                self.columns[self.layer[vertex] - first].append(vertex)
        for vertex in self.direct:
            column = self.columns[self.layer[vertex] - first]
            column.insert(len(column) // 2, vertex)
        self.rank = [0] * len(self.layer)
        for column in self.columns:
            self._number(column)

    def _join(self, a: int, b: int) -> list[int]:
        a, b = sorted((a, b), key=self.layer.__getitem__)
        passed = range(self.layer[a] + 1, self.layer[b])
        lanes = list(range(len(self.layer), len(self.layer) + len(passed)))
        self.layer += passed
        self.joined += [[] for _ in lanes]
        self.mates += [[] for _ in lanes]
        table = self.mates if self.layer[a] == self.layer[b] else self.joined
        for u, v in pairwise([a, *lanes, b]):
            table[u].append(v)
            table[v].append(u)
        return lanes

    def _depth_first(self) -> list[int]:
        """An order that keeps each path together, the best one on top."""
        seen: dict[int, None] = {}
        stack = sorted(range(len(self.layer)), key=self.layer.__getitem__)[::-1]
        while stack:
            if (vertex := stack.pop()) not in seen:
                seen[vertex] = None
                stack += (self._side(vertex, 1) + self.mates[vertex])[::-1]
        return list(seen)

    def _side(self, vertex: int, side: int) -> list[int]:
        return [v for v in self.joined[vertex] if self.layer[v] == self.layer[vertex] + side]

    def _number(self, column: list[int]) -> None:
        for rank, vertex in enumerate(column):
            self.rank[vertex] = rank

    def reduce_crossings(self) -> None:
        sides = {s: [self._side(v, s) for v in range(len(self.layer))] for s in (-1, 1)}
        self._right = sides[1]
        best, least = [list(column) for column in self.columns], self._tangle(self.columns)
        for sweep in range(_SWEEPS if least else 0):
            side = 1 if sweep % 2 else -1
            for column in self.columns[::-side]:
                self._sort(column, sides[side])
            if (tangle := self._tangle(self.columns)) < least:
                best, least = [list(column) for column in self.columns], tangle
        self.columns = best
        for column in best:
            self._number(column)
        if least and len(self.layer) <= _MOST_TO_SIFT:
            for _ in range(2):
                for index in range(len(best)):
                    self._sift(index)

    def _sort(self, column: list[int], pulls: list[list[int]]) -> None:
        wish = {v: _mean([self.rank[u] for u in pulls[v]], self.rank[v]) for v in column}
        column.sort(key=lambda v: (wish[v], _mean([wish[u] for u in self.mates[v]], wish[v])))
        self._number(column)

    def _sift(self, index: int) -> None:
        """Tries each vertex of a column in every row."""
        column, affected = self.columns[index], self.columns[max(index - 1, 0) : index + 1]
        best, least = list(column), self._tangle(affected)
        for vertex in list(column):
            rest = [v for v in best if v != vertex]
            for row in range(len(column) if least else 0):
                column[:] = [*rest[:row], vertex, *rest[row:]]
                self._number(column)
                if (tangle := self._tangle(affected)) < least:
                    best, least = list(column), tangle
        column[:] = best
        self._number(column)

    def _tangle(self, columns: Sequence[list[int]]) -> int:
        """Crossings to the right of `columns`, plus the rows that links within them jump."""
        count = 0
        for column in columns:
            seen: list[int] = []
            for vertex in column:
                for rank in sorted([self.rank[v] for v in self._right[vertex]]):
                    count += len(seen) - bisect(seen, rank)
                    insort(seen, rank)
                for mate in self.mates[vertex]:
                    count += max(self.rank[mate] - self.rank[vertex] - 1, 0)
        return count

    def heights(self) -> list[float]:
        """Each vertex as level with its neighbours as its column's order allows, in rows."""
        size = [1 if v < len(self.vertex) else _LANE_HEIGHT for v in range(len(self.layer))]
        for lane in self.direct if max(map(len, self.columns)) > FAN else ():
            size[lane] = 1.5
        y = [0.0] * len(size)
        for column in self.columns:
            for above, below in pairwise(column):
                y[below] = y[above] + (size[above] + size[below]) / 2
        packed, tallest = list(y), max(y)
        for column in self.columns:
            for vertex in column:
                y[vertex] += (tallest - packed[column[-1]]) / 2
        # A node with many links follows its neighbours, and hardly pulls them.
        pull = [1 / max(len(joined) - 1, 1) ** 3 for joined in self.joined]
        for sweep in range(_SWEEPS):
            for column in self.columns[:: -1 if sweep % 2 else 1]:
                wishes = []
                for v in column:
                    weight = sum([pull[u] for u in self.joined[v]])
                    wish = (
                        sum([y[u] * pull[u] for u in self.joined[v]]) / weight if weight else y[v]
                    )
                    wishes.append(wish - packed[v])
                for vertex, shift in zip(column, _rising(wishes), strict=True):
                    y[vertex] = packed[vertex] + min(max(shift, 0), tallest - packed[column[-1]])
        self._straighten_direct_link(y, packed)
        return y

    def _straighten_direct_link(self, y: list[float], packed: list[float]) -> None:
        level = _mean([y[lane] for lane in self.direct], 0)
        for lane in self.direct:
            for v in self.columns[self.layer[lane] - min(self.layer)]:
                limit = level + packed[v] - packed[lane]
                y[v] = min(y[v], limit) if packed[v] < packed[lane] else max(y[v], limit)
            y[lane] = level


def _mean(values: Sequence[float], default: float) -> float:
    return sum(values) / len(values) if values else default


def _rising(values: list[float]) -> list[float]:
    """The nearest sequence that never falls (isotonic regression; scipy is slow to import)."""
    blocks: list[tuple[float, int]] = []
    for total in values:
        count = 1
        while blocks and blocks[-1][0] / blocks[-1][1] > total / count:
            before = blocks.pop()
            total, count = total + before[0], count + before[1]
        blocks.append((total, count))
    return [total / count for total, count in blocks for _ in range(count)]


def _centre_lone_stops(
    places: dict[str, complex],
    points: list[complex],
    grid: _Grid,
    neighbours: Neighbours,
    poles: list[str],
) -> None:
    """Moves a node with one short link and one long one half a layer along the long one."""
    for node, vertex in grid.vertex.items():
        lanes = [v for v in grid.joined[vertex] if v >= len(grid.vertex)]
        if len(neighbours[node]) == 2 and len(lanes) == 1 and node not in poles:
            places[node] = (points[vertex] + points[lanes[0]]) / 2


def _level(
    places: dict[str, complex], poles: list[str], layers: dict[str, int], direct: list[float]
) -> None:
    """Puts poles that have a layer each at one height: that of a `direct` link, if any."""
    crowd = Counter(layers.values())
    if all(crowd[layers[pole]] == 1 for pole in poles):
        level = fmean(direct or [places[pole].imag for pole in poles])
        places |= {pole: complex(places[pole].real, level) for pole in poles}


def _stagger(places: dict[str, complex]) -> None:
    """Where rows are too many for lists, spreads each crowded column over two or three."""
    columns = defaultdict(list)
    for node in sorted(places, key=lambda node: places[node].imag):
        columns[places[node].real].append(node)
    width = 0.8 * min((b - a for a, b in pairwise(sorted(columns))), default=1)
    for x, nodes in columns.items():
        # Names can be listed beside an outer column, so it holds more.
        files = min(ceil(len(nodes) / (24 if x in (min(columns), max(columns)) else FAN)), 3)
        for row, node in enumerate(nodes):
            places[node] += (row % files - (files - 1) / 2) * width / files


def _folded(places: dict[str, complex], columns: int, rows: int) -> dict[str, complex]:
    """A long, thin layout wound into three bands, like a road up a hill."""
    first = min(point.real for point in places.values())
    per_band = ceil(columns / 3)
    folded = {}
    for node, point in places.items():
        band, column = divmod(round(point.real - first), per_band)
        row = point.imag
        if band == 1:
            column, row = per_band - 1 - column, rows - 1 - row
        if band == 2:  # The last band may be short, and must still end at the right.
            last = columns - 2 * per_band - 1
            column = column * (per_band - 1) // last
        x = column * COLUMN * max(_LEAST_SPAN / (per_band - 1), 1)
        folded[node] = complex(x, (band * (rows + 0.5) + row) * ROW)
    return folded
