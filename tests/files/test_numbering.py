import random

import numpy as np
import pytest

from recap.model.adjacency import distinct_rows
from recap.sources import numbering


@pytest.mark.parametrize("hashes", [hash, lambda token: hash(token) % 2000 * 5])
def test_tokens_are_numbered_as_a_dict_would(monkeypatch, hashes):
    monkeypatch.setattr(numbering, "hash", hashes, raising=False)
    choose, table, seen = random.Random(1), numbering.Numbering(), {}
    for _ in range(40):
        tokens = [b"%d" % choose.randrange(3000) for _ in range(choose.randrange(400))]
        for token, number in zip(tokens, table.numbers(tokens).tolist(), strict=True):
            assert seen.setdefault(token, number) == number
    assert sorted(seen.values()) == list(range(len(seen)))
    assert table.tokens == sorted(seen, key=seen.get)


@pytest.mark.parametrize("largest", [1, 50, 2**31 - 1])
def test_rows_come_sorted_and_once_however_wide(largest):
    choose = random.Random(1)
    values = [0, largest // 2, largest]
    rows = [
        (choose.choice(values), choose.randrange(9) * 7, choose.choice(values)) for _ in range(99)
    ]
    columns = distinct_rows(list(np.array(rows).T), few=1)
    assert list(zip(*columns, strict=True)) == sorted(set(rows))
