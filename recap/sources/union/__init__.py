"""Several graphs as one, with entities joined through owl:sameAs."""

from collections.abc import Sequence

from recap.sources.base import Source
from recap.sources.files import LocalSource
from recap.sources.rules import EdgeRule
from recap.sources.union.asking import AnyMember
from recap.sources.union.local import FileUnion
from recap.sources.union.members import FileMember, Member
from recap.sources.union.mixed import MixedUnion


def unite(sources: Sequence[Source], rule: EdgeRule) -> Source:
    """Sources with distinct names as one. `rule` holds for all, on top of their own."""
    members = [_member(source) for source in sources]
    files = [member for member in members if isinstance(member, FileMember)]
    return FileUnion(files, rule) if len(files) == len(members) else MixedUnion(members, rule)


def _member(source: Source) -> AnyMember:
    if isinstance(source, LocalSource):
        return FileMember(source)
    # Imported here because HTTP support is slow to load, and files do not need it.
    from recap.sources.endpoint.source import EndpointSource
    from recap.sources.union.remote import EndpointMember

    return EndpointMember(source) if isinstance(source, EndpointSource) else Member(source)
