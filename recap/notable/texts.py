"""What to say of a characteristic: the claim that tells most, its title and its figures."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from recap.model.facts import Edge
from recap.model.text import counted, listed
from recap.notable.answer import Bucket, Characteristic, Notable
from recap.notable.significance import Sizes
from recap.wording.groups import GroupClaims
from recap.wording.qualifiers import each_in_brief
from recap.wording.tenses import tense_of
from recap.wording.words import Words

Links: TypeAlias = Mapping[tuple[str, str], Sequence[Edge]]
"""In one role: the edges from each of the group to each of its values."""

_FOUND_BY = {
    "metapaths": "found by likeness",
    "pagerank": "found by nearness",
    "weighted-pagerank": "found by weighted nearness",
    "type": "filled in by type",
    "role": "filled in by a kind of link",
    "given": "given by you",
    "added": "added by you",
}
_MOST_NAMED = 3
_LONGEST_TEXT = 60


class _Claim(NamedTuple):
    """What some of the group and some peers have in common. A `denied` one says they lack it."""

    members: tuple[str, ...]
    peers: int
    bucket: Bucket
    denied: bool = False
    amount: str = ""


def sentence(found: Characteristic, answer: Notable, links: Links) -> str:
    """The difference that contributes most, such as "Both won X, against 4 of 100 peers"."""
    sizes = Sizes(len(answer.entities), len(answer.context))
    claims = _amounts(found.buckets) if found.kind == "cardinality" else _values(found, answer)
    leaning = [claim for claim in claims if sizes.leans(len(claim.members), claim.peers)]
    if not leaning:
        return f"The group is like its peers in {role_name(found, answer)}."
    claim = min(leaning, key=lambda claim: _rank(claim, sizes))
    said = _said(claim, _who(claim.members, answer), found, answer, links)
    said = "A" + said[1:] if said.startswith("all ") else said
    peers = f"{claim.peers:,} of {sizes.peers:,}" if claim.peers else f"none of the {sizes.peers:,}"
    if sizes.peers == 1:
        return f"{said}, unlike the one peer."
    return f"{said}, against {peers} peers."


def verdict(answer: Notable) -> str:
    """The outcome in a line. A partial answer never says that there is nothing."""
    if not answer.context:
        if not answer.complete:
            return "No peers were found before the search was cut short."
        if answer.ranking == "paper":
            return "The search reached no other entity to compare with. Name peers yourself."
        return (
            "No entity resembles these, so there is nothing to compare with. Name peers yourself."
        )
    peers, tests = (
        counted(len(answer.context), "peer"),
        counted(len(answer.characteristics), "test"),
    )
    if not answer.characteristics:
        if not answer.complete:
            return f"The facts of the group and its {peers} could not be read."
        return f"Neither the group nor its {peers} have facts to compare."
    if findings := answer.findings:
        return f"{counted(len(findings), 'notable difference')} from {peers}, in {tests}."
    among = "" if answer.complete else " on what could be read"
    return f"No difference from {peers} is beyond chance, in {tests}{among}."


def how_found(peer: str, answer: Notable) -> str:
    """Such as "found by nearness"."""
    if known := answer.found_by.get(peer):
        return _FOUND_BY[known]
    if answer.method == "given":
        return _FOUND_BY["given"]
    return f"{_FOUND_BY[answer.method]}, filled in or added (the saved work does not say which)"


def peers_by_way(answer: Notable) -> dict[str, list[str]]:
    """The peers under headings such as "47 filled in by type"."""
    ways = defaultdict(list)
    for peer in answer.context:
        ways[how_found(peer, answer)].append(peer)
    return {f"{len(peers):,} {way}": peers for way, peers in ways.items()}


def peers_caveat(answer: Notable) -> str:
    """What a reader must know before trusting the peers, if anything."""
    if answer.ranking == "paper" and answer.method != "given":
        return "Ranked as in the paper: by nearness alone, whatever their kind."
    if {"type", "role"}.intersection(answer.found_by.values()):
        return "Those filled in are of the group's kind, but may have no tie to it."
    return ""


def role_name(found: Characteristic, answer: Notable) -> str:
    """Such as "director" and "director (incoming)"."""
    return answer.label(found.predicate) + (" (incoming)" if found.inverse else "")


def title(found: Characteristic, answer: Notable) -> str:
    aspect = "which values" if found.kind == "instance" else "how many values"
    return f"{role_name(found, answer)}: {aspect}"


def bucket_name(bucket: Bucket, answer: Notable) -> str:
    if bucket.kind == "entity":
        return answer.label(bucket.value)
    if bucket.kind in ("none", "unique"):
        return "(none)" if bucket.kind == "none" else "(a value no other has)"
    text = bucket.value
    return text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 1] + "…"


def standing(found: Characteristic, answer: Notable) -> str:
    if found.notable:
        return "Notable"
    return "Hint" if found.p_value <= answer.alpha else "Usual"


def figures(found: Characteristic) -> str:
    how = {"exact": "exact", "monte-carlo": "sampled", "each-value": "value by value"}
    raw, adjusted = _p_text(found.p_value), _p_text(found.p_corrected)
    return f"p = {raw} ({how[found.computation]}), corrected {adjusted}"


def odds(found: Characteristic) -> str:
    """The corrected p-value, for a reader who knows no statistics."""
    chance = found.p_corrected
    if chance > 0.5:
        return "likely by chance"
    if chance < 1e-6:
        return "by chance less than 1 time in a million"
    return f"by chance about 1 time in {float(f'{1 / chance:.2g}'):,.0f}"


def metapath_texts(answer: Notable) -> list[tuple[str, float]]:
    """(text, weight), heaviest first. Metapaths that read the same are one."""
    weights: dict[str, float] = defaultdict(float)
    for metapath in answer.metapaths:
        weights[Words.of(answer).pattern(metapath.steps)] += metapath.weight
    return sorted(weights.items(), key=lambda item: -item[1])


def _p_text(p_value: float) -> str:
    return f"{p_value:.2g}" if p_value >= 1e-4 or not p_value else f"{p_value:.1e}"


def _rank(claim: _Claim, sizes: Sizes) -> float:
    """Lowest for the claim to tell. One about unique values is vague, so it needs a clear lead."""
    vagueness = 3 if claim.bucket.kind == "unique" else 1
    return float(f"{vagueness * sizes.surprise(len(claim.members), claim.peers):.9g}")


def _values(found: Characteristic, answer: Notable) -> Iterator[_Claim]:
    for bucket in found.buckets:
        yield _Claim(bucket.members, bucket.peers, bucket)
    for bucket in found.buckets:
        others = tuple(member for member in answer.entities if member not in bucket.members)
        yield _Claim(others, len(answer.context) - bucket.peers, bucket, denied=True)


def _amounts(buckets: Sequence[Bucket]) -> Iterator[_Claim]:
    def claim(part: Sequence[Bucket], amount: str) -> _Claim:
        members = tuple(member for bucket in part for member in bucket.members)
        return _Claim(members, sum(bucket.peers for bucket in part), part[-1], amount=amount)

    yield claim(buckets[:1], "")
    for at, bucket in enumerate(buckets[1:], 1):
        least, most = bucket.value.split("–")[0], bucket.value.split("–")[-1]
        yield claim(buckets[at:], f"at least {least}")
        yield claim(buckets[: at + 1], f"at most {most}")
    for bucket in buckets[1:]:
        exactly = "" if "–" in bucket.value else "exactly "
        yield claim([bucket], exactly + bucket.value.replace("–", " to "))


def _who(members: Sequence[str], answer: Notable) -> str:
    size = len(answer.entities)
    if len(members) == size > 2:
        return f"all {size}"
    if len(members) <= _MOST_NAMED:
        return listed([answer.label(entity) for entity in answer.entities if entity in members])
    return f"{len(members)} of the {size}"


def _said(claim: _Claim, who: str, found: Characteristic, answer: Notable, links: Links) -> str:
    words, bucket = Words.of(answer), claim.bucket
    sorts = {words.sort(member) for member in claim.members}
    sort = min(sorts) if len(sorts) == 1 else ""
    valued = words.sort(bucket.value) if bucket.kind == "entity" else ""
    told = {
        (member, value): link
        for (member, value), link in links.items()
        if member in claim.members and (bucket.kind == "none" or not claim.denied)
        if bucket.kind != "entity" or value == bucket.value
    }
    tense = tense_of(words.facts(link[0], link) for link in told.values())
    claims = GroupClaims(words, found.role, who, len(claim.members) > 1, (sort, valued), tense)
    if claim.amount == "at least 1":
        return claims.any()
    if claim.amount:
        return claims.amount(claim.amount)
    if bucket.kind == "none":
        return claims.any(denied=not claim.denied)
    if bucket.kind == "unique":
        return claims.own_value(denied=claim.denied)
    name = (
        words.mentions()(bucket.value) if bucket.kind == "entity" else bucket_name(bucket, answer)
    )
    if told and bucket.kind == "entity":
        remarks = {answer.label(m): words.remark(link[0], link) for (m, _), link in told.items()}
        apart = words.ledger.concurrent([link[0] for link in told.values()]) is False
        name += each_in_brief(remarks, apart)
    return claims.value(name, denied=claim.denied)
