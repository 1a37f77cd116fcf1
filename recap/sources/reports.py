"""How the documents of a graph were read."""

from dataclasses import dataclass, field


@dataclass
class DocumentReport:
    """One file, member of an archive or sheet of a workbook."""

    document: str
    sheet: str = ""
    format: str = ""
    """Such as "CSV" or "Turtle". Empty if it was passed over."""
    layout: str = ""
    """Of a table, such as "Gephi edges"."""
    entities: int = 0
    """Those that it describes in rows of their own."""
    links: int = 0
    triples: int = 0
    columns: dict[str, str] = field(default_factory=dict)
    """What each heading was taken for."""
    unread: list[str] = field(default_factory=list)
    """What was left out, each as a noun phrase."""

    @property
    def title(self) -> str:
        return f"{self.document} (sheet '{self.sheet}')" if self.sheet else self.document
