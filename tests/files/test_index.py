import os
import random
import subprocess
import sys
import threading

import pytest

from recap.config import cache_folder
from recap.errors import StoppedError
from recap.run import Run
from recap.sources.files import documents
from tests.files.support import EX, PREFIXES, chain, facts, opened


def stored():
    return sorted((cache_folder() / "indexes").glob("*"))


def is_parsed(file, **settings):
    stages = []
    opened(file, run=Run(on_progress=stages.append), **settings)
    return bool(stages)


def test_a_later_open_reads_only_the_index(write):
    file = write("a.ttl", PREFIXES + ":a :p :b .")
    first = opened(file)
    first.named("a", Run())
    stages = []
    run = Run(on_progress=stages.append)
    later = opened(file, run=run)
    assert later.named("a", run) == [EX + "a"]
    assert stages == []
    assert (facts(later), later.prefixes) == (facts(first), first.prefixes)
    assert later.identity == first.identity


def test_a_change_is_seen_even_at_the_same_size_and_time(write):
    file = write("a.ttl", PREFIXES + ":a :p :b .")
    before, times = opened(file), file.stat()
    before.named("b", Run())
    file.write_text(PREFIXES + ":a :p :c .")
    os.utime(file, ns=(times.st_atime_ns, times.st_mtime_ns))
    after = opened(file)
    assert facts(after) == {(EX + "a", EX + "p", EX + "c")}
    assert (after.named("b", Run()), after.named("c", Run())) == ([], [EX + "c"])
    assert after.identity != before.identity
    assert facts(before) == {(EX + "a", EX + "p", EX + "b")}
    assert len(stored()) == 2


def test_a_damaged_index_is_rebuilt(write):
    file = write("a.nt", "".join(chain(1000)))
    expected, choose = facts(opened(file)), random.Random(1)
    [index] = stored()
    good = index.read_bytes()
    damaged = [b"", good[:10], good[:-100]]
    for at in [0, 9, 40, *choose.sample(range(len(good)), 20)]:
        damaged.append(good[:at] + bytes(255 - byte for byte in good[at : at + 8]) + good[at + 8 :])
    for content in damaged:
        index.unlink()
        index.write_bytes(content)
        assert facts(opened(file)) == expected
        assert index.read_bytes() == good


def test_without_the_cache_nothing_is_read_or_written(write):
    file = write("a.nt", chain(1)[0])
    assert opened(file, cache={"enabled": False}).named("n0", Run()) == [EX + "n0"]
    assert not cache_folder().exists()
    opened(file)
    assert is_parsed(file, cache={"enabled": False})


def test_a_cache_that_cannot_be_written_is_no_error(write, monkeypatch):
    monkeypatch.setenv("RECAP_CACHE_DIR", str(write("not-a-folder", "")))
    assert opened(write("a.nt", chain(1)[0])).named("n0", Run()) == [EX + "n0"]


def test_the_least_recently_used_index_makes_room(write):
    a, b, c = (write(f"{name}.nt", "".join(chain(50))) for name in "abc")
    opened(a)
    opened(b)
    for index in stored():
        os.utime(index, (1, 1))
    room = {"max_index_mb": 2.5 * stored()[0].stat().st_size / 1e6}
    assert not is_parsed(a, cache=room)
    assert is_parsed(c, cache=room)
    assert [is_parsed(file, cache=room) for file in (a, c, b)] == [False, False, True]


def test_an_index_larger_than_the_cache_is_not_stored(write):
    assert len(facts(opened(write("a.nt", "".join(chain(50))), cache={"max_index_mb": 1e-4}))) == 50
    assert stored() == []


def test_processes_may_build_the_same_index_at_once(write):
    file = write("a.nt", "".join(chain(20_000)))
    code = "import sys, pathlib; from tests.files.support import facts, opened\n"
    code += "print(len(facts(opened(pathlib.Path(sys.argv[1])))))"
    started = [
        subprocess.Popen([sys.executable, "-c", code, file], stdout=subprocess.PIPE) for _ in "ab"
    ]
    assert [int(process.communicate()[0]) for process in started] == [20_000, 20_000]
    assert len(stored()) == 1
    assert not is_parsed(file)


@pytest.mark.parametrize("name", ["a.nt", "a.ttl"])
def test_cancelling_stops_the_reading_and_stores_nothing(write, monkeypatch, name):
    monkeypatch.setattr(documents, "_CHUNK", 1000)
    file, cancel, seen = write(name, "".join(chain(1000))), threading.Event(), []

    def watch(progress):
        seen.append(progress.done / progress.total)
        if seen[-1] > 0.3:
            cancel.set()

    with pytest.raises(StoppedError):
        opened(file, run=Run(cancel=cancel, on_progress=watch))
    assert max(seen) < 0.5
    assert stored() == []
