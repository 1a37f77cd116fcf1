import os
import subprocess
import sys
import time

import pytest

import recap
from recap.config import CacheSettings
from recap.sources.cache import Cache
from tests.support import cli

PAIR = "Fritz Lang", "Thea von Harbou"


def test_the_same_question_again_makes_no_request(demo_endpoint, proxy):
    front = proxy(demo_endpoint, lambda request: request.forwarded(most_rows=25))
    first = cli.recap_json("explain", *PAIR, "--graph", front.url, "-k", 4)
    asked = len(front.requests)
    assert cli.recap_json("explain", *PAIR, "--graph", front.url, "-k", 4) == first
    assert len(front.requests) == asked
    assert cli.recap_json("cache")["answers"] > 0
    recap.open_graph(front.url, cache=False).explain(*PAIR, k=4)
    assert len(front.requests) > asked
    assert cli.recap_json("cache", "clear")["answers"] == 0


def test_entries_expire(monkeypatch):
    cache = Cache(CacheSettings(expiry_hours=1))
    cache.put("key", b"value")
    assert cache.get("key") == b"value"
    later = time.time() + 3601
    monkeypatch.setattr(time, "time", lambda: later)
    assert cache.get("key") is None
    cache.put("other", b"value")
    assert cache.usage().entries == 1


def test_the_size_cap_drops_the_oldest():
    cache = Cache(CacheSettings(max_mb=0.5))
    for number in range(40):
        cache.put(str(number), os.urandom(50_000))
        assert cache.usage().bytes <= 500_000
    assert cache.get("39") is not None
    assert cache.get("0") is None


@pytest.mark.parametrize("damage", [b"junk" * 999, None], ids=["overwritten", "inside a value"])
def test_a_damaged_cache_is_rebuilt(damage):
    cache = Cache(CacheSettings())
    cache.put("key", os.urandom(20_000))
    cache.close()
    whole = cache.file.read_bytes()
    cache.file.write_bytes(damage or whole[:-3000] + bytes(2000) + whole[-1000:])
    assert cache.get("key") is None
    cache.put("key", b"again")
    assert cache.get("key") == b"again"


def test_an_unusable_cache_folder_is_no_error(tmp_path, monkeypatch, demo_endpoint):
    (tmp_path / "file").touch()
    monkeypatch.setenv("RECAP_CACHE_DIR", str(tmp_path / "file" / "cache"))
    assert recap.open_graph(demo_endpoint).explain(*PAIR).complete


def test_two_processes_share_it():
    script = """if True:
        import sys
        from recap.config import CacheSettings
        from recap.sources.cache import Cache
        cache = Cache(CacheSettings())
        for number in range(100):
            cache.put(sys.argv[1] + str(number), str(number).encode())
    """
    writers = [subprocess.Popen([sys.executable, "-c", script, name]) for name in "ab"]
    assert [writer.wait() for writer in writers] == [0, 0]
    cache = Cache(CacheSettings())
    assert {cache.get(name + "99") for name in "ab"} == {b"99"}
    assert cache.usage().entries > 190
