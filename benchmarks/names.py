"""Names on an endpoint that has no text index, 100 ms away, with an empty cache.

python -m benchmarks.names [--index] [NAME NAME]
"""

import sys
import unicodedata

import recap
from benchmarks import workload
from benchmarks.common import empty_cache, target, timed
from tests.support.servers import Relay

DELAY = 0.1
MOST_TRIPS = 15


def casual(name):
    """In lower case and without accents."""
    letters = unicodedata.normalize("NFD", name.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def measured(relay, title, question):
    with recap.open_graph(relay.url, cache=False) as graph:
        relay.stats()
        seconds, result = timed(question, graph)
    whole = getattr(result, "complete", True)
    figure = f"{seconds:.2f} s, {relay.stats()['requests']} requests" + ", partial" * (not whole)
    return target(title, figure, whole and seconds < MOST_TRIPS * DELAY)


def main():
    parser = workload.parser(__doc__)
    parser.add_argument("names", nargs="*", help="two labels; by default those of the first pair")
    parser.add_argument("--index", action="store_true", help="also build the local index")
    options = parser.parse_args()
    with empty_cache() as folder, Relay(workload.virtuoso(), "--delay", DELAY) as relay:
        graph = recap.open_graph(relay.url)
        names = options.names or list(graph.labels(workload.pairs()[0][:2]).values())
        typed = list(map(casual, names))
        met = [
            measured(relay, f"search {names[0]!r}", lambda g: g.search(names[0])),
            measured(relay, f"resolve {typed[1]!r}", lambda g: g.resolve(typed[1])),
        ]
        for ends in (typed, list(map(graph.resolve, names))):
            with recap.open_graph(relay.url, cache=False) as fresh:
                print(f"explain {ends}: {timed(fresh.explain, *ends)[0]:.2f} s")
        if options.index:
            seconds, count = timed(graph.index)
            size = sum(file.stat().st_size for file in folder.glob("indexes/names-*"))
            print(f"index: {count:,} names in {seconds:.0f} s, {size / 1e6:.0f} MB")
            seconds, found = timed(graph.search, typed[0][:-2])
            print(f"search {found.text!r} in it: {seconds:.2f} s, first {found.matches[0].label}")
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
