"""The score as docs/methods.md defines it, worked out one walk at a time."""

import math
from collections import Counter, defaultdict

import recap
from tests.support.graphs import EX, parse_edges, write_graph

TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"


def opened(folder, facts, types=""):
    """`facts` as "a knows b, b likes c", and `types` as "a Person, b Person"."""
    typing = (entry.split() for entry in types.split(",") if entry)
    extra = "".join(f"<{EX}{entity}> <{TYPE}> <{EX}{kind}> .\n" for entity, kind in typing)
    return recap.open_graph(write_graph(folder / "g.nt", parse_edges(facts), extra), cache=False)


def score(graph, one, other, **options):
    return graph.score(EX + one, EX + other, **options).score


class ByHand:
    def __init__(self, edges, reach=10_000):
        self.reach = reach
        self.around = defaultdict(list)
        for subject, predicate, value in edges:
            self.around[subject].append((predicate, value, "out"))
            self.around[value].append((predicate, subject, "in"))

    def degree(self, entity):
        return len({other for _, other, _ in self.around[entity]})

    def walks(self, walk, chance=1.0):
        yield walk, chance * 0.5 ** (len(walk) - 1)
        here = walk[-1]
        if len(walk) == 4 or (len(walk) > 1 and chance / self.degree(here) < 0.999999 / self.reach):
            return
        uses = Counter(predicate for predicate, _, _ in self.around[here])
        weights = Counter()
        for predicate, other, _ in self.around[here]:
            weights[other] += uses[predicate] ** -0.5
        for other in weights.keys() - set(walk):
            yield from self.walks((*walk, other), chance * weights[other] / weights.total())

    def chains(self, a, b):
        """What each chain from `a` to `b` adds. `a` must sort first."""
        found, scale = Counter(), math.sqrt(self.degree(a) * self.degree(b))
        arriving = defaultdict(list)
        for walk, weight in self.walks((b,)):
            arriving[walk[-1]].append((walk, weight))
        for out, weight in self.walks((a,)):
            for back, other in arriving[out[-1]]:
                *_, i = min((i + back.index(e), -i, i) for i, e in enumerate(out) if e in back)
                chain = out[:i] + back[: back.index(out[i]) + 1][::-1]
                found[chain] += scale * weight * other / self.degree(out[-1])
        return found

    def evidence(self, a, b):
        one, other = ({(p, way) for p, _, way in self.around[entity]} for entity in (a, b))
        alike = len(one & other) / math.sqrt((len(one) + 1) * (len(other) + 1))
        return self.chains(a, b).total() + 0.003 * alike

    def score(self, a, b):
        root = math.sqrt(self.evidence(a, b))
        return root / (root + 0.1)
