"""Tables without a header, and telling them from those whose header is only unknown."""

import re
from collections import Counter
from collections.abc import Sequence

from recap.sources.files.tables.layout import Layout
from recap.sources.folding import fold
from recap.sources.property_graph import dates, numbers
from recap.sources.tables import TableRow

# This list is model-written.
_HEADING_WORDS = frozenset(
    """
    account actor actress address affiliation age agency agent airline airport album amount
    applicant artist asset associate association attribute author bank beneficiary board book
    borrower brand buyer caller callee candidate category character chemical child cited citing
    city class client club code col colleague column committee company compound concept connection
    contact contractor count country course creditor currency customer date debtor department
    description destination director disease doctor document donor drug edge effect email employee
    employer end entity event field film firm first follower followee friend from funder gene
    grantee group head holder id identifier institution instrument investor item key keyword kind
    label last lender link lobbyist location manager member mentor mentee movie name node number
    object officer org organisation organization origin owner paper parent participant partner party
    patient payee payer percent person place player politician position predicate predator prey
    product project property protein receiver recipient region rel relation relationship role school
    score second seller sender share shareholder skill song source species sponsor stake start state
    status student subject subsidiary supervisor supplier symptom tag tail target teacher team
    term time title to topic type university user value vendor verb vertex weight what who whom
    winner loser word year
    absender art beziehung betrag datum eigentumer empfanger firma nach partei quelle spender
    typ unternehmen von wer wen ziel
    cible donateur entreprise lien montant nom objet parti personne proprietaire societe sujet
    destino empresa fecha importe nombre objeto origen origem partido persona pessoa relacao
    relacion sujeto tipo bron doel naam relatie
    azienda donatore importo oggetto partito relazione soggetto societa bedrijf persoon partij
    foretag givare giver kalla kilde mal navn namn relasjon selskap virksomhed
    henkilo kohde lahde lahjoittaja nimi puolue suhde yritys cel darczynca nazwa osoba partia
    relacja zrodlo cil darce jmeno strana vztah zdroj ceg forras kapcsolat nev szemely
    hedef iliski kaynak kisi sirket
    שם מקור יעד קשר חברה אדם الاسم المصدر الهدف العلاقة الشركة الشخص 이름 관계 회사 대상 인물
    姓名 主体 客体 来源 目标 人物 公司 关系 名称 实体 头实体 尾实体 起点 终点 名前 関係 会社
    имя источник компания связь отношение цель
    """.split()  # noqa: SIM905
)
_IDLE = frozenset(["a", "b", "x", "y", "of", "the", "in", "no"])
_FEW = 3


def is_header(first: TableRow, rows: Sequence[TableRow]) -> bool:
    """Whether a row is a header, or too much like one to be taken for a fact."""
    cells = {at: cell for at, cell in enumerate(first.cells) if cell}
    columns = {at: [row.cell(at) for row in rows if row.cell(at)] for at in cells}
    if any(map(_is_value, cells.values())):
        return False
    if any(_are_values(own) for own in columns.values()):
        return not recurs(first, rows) or len(cells) > _FEW or _are_headings(first)
    if _are_headings(first):
        return not all(cell in columns[at] for at, cell in list(cells.items())[1:2])
    if _is_code(first.cell(0)) and {_shape(first.cell(0))} == set(map(_shape, columns[0])):
        return False
    if len(cells) > _FEW:
        return not any(cell in columns[at] for at, cell in cells.items())
    if _has_odd_relation(first, rows):
        return True
    if recurs(first, rows) or len({_style(cell)[0] for cell in cells.values()}) > 1:
        return False
    if any(own and _style(cells[at]) not in map(_style, own) for at, own in columns.items()):
        return len(rows) >= _FEW or any(map(_is_heading, cells.values()))
    counts = Counter(cell for own in columns.values() for cell in own)
    joined = sum(any(counts[cell] > 1 for cell in row.cells) for row in rows)
    words = all(cell.isalpha() for cell in cells.values())
    return words and len(rows) >= _FEW and joined == len(rows)


def recognise(layout: Layout) -> str:
    """Give the columns their uses by position, or say what speaks against that."""
    places = _filled_columns(layout)
    if len(places) not in (2, 3):
        return "one column is not a graph" if len(places) < 2 else "it has no header"
    source, target = places[0], places[-1]
    for at in places:
        counted = layout.has_numbers(at) and not _could_be_ids(layout, at, source)
        if counted or layout.has_dates(at):
            return (
                f"it has no header, and column {at + 1} holds {'numbers' if counted else 'dates'}"
            )
    if len(places) == 3:
        if _relation_is_elsewhere(layout, *places):
            return "it has no header, and its second column does not look like a relation"
        layout.uses[places[1]] = "relation"
    layout.uses |= {source: "source", target: "target"}
    layout.name = "bare edges"
    return ""


def may_be_names(layout: Layout) -> tuple[int, int] | None:
    """(column of ids, column of names), if it has the looks of a list of names."""
    places = _filled_columns(layout)
    if not 2 <= len(places) <= _FEW:
        return None
    for ids, names in (places[:2], places[1::-1]):
        codes, texts = layout.cells(ids), layout.cells(names)
        distinct = 10 * len(set(codes)) >= 8 * len(codes) and 10 * len(set(texts)) >= 7 * len(texts)
        if distinct and all(map(_is_code, codes)) and 2 * sum(map(_is_code, texts)) <= len(texts):
            return ids, names
    return None


def lists_aliases(layout: Layout) -> bool:
    """Whether each row has an id of its own, and then as many names as it likes."""
    ids, widths = layout.cells(0), {len(row.cells) for row in layout.sample}
    ragged = bool(widths) and min(widths) > 1 and max(widths) > _FEW
    return ragged and len(set(ids)) == len(layout.sample) and all(map(_is_code, ids))


def _has_odd_relation(first: TableRow, rows: Sequence[TableRow]) -> bool:
    """Every relation is in lower case, but for a capitalised word on top."""
    capitalised = all(cell[:1].isupper() for cell in first.cells) and len(first.cells) == _FEW
    below = bool(rows) and all(row.cell(1)[:1].islower() for row in rows)
    return capitalised and below and not recurs(first, rows)


def _filled_columns(layout: Layout) -> list[int]:
    return [at for at in layout.used if 4 * len(layout.cells(at)) > len(layout.sample)]


def _could_be_ids(layout: Layout, at: int, source: int) -> bool:
    """Whole numbers are ids where the first column has them too."""
    return all(cell.isdecimal() for own in (at, source) for cell in layout.cells(own))


def _relation_is_elsewhere(layout: Layout, *places: int) -> bool:
    """As in `Ada,Ben,knows`, or `1,2,5` with a weight."""
    first, middle, last = (set(layout.cells(at)) for at in places)
    if layout.has_numbers(places[1]):
        return 2 * len(middle) > min(len(first), len(last))
    capitals = all(cell[0].isupper() for cell in first | middle)
    if (capitals and all(cell[0].islower() for cell in last)) or len(middle) > 4 * len(last):
        return len(last) < len(layout.sample) and len(last) <= len(middle)
    return len(first & middle) > len(first & last) and len(last) < len(middle)


def _is_code(text: str) -> bool:
    return " " not in text and bool(re.search(r"[\d/:]", text))


def _shape(code: str) -> str:
    return re.sub(r"\d+", "0", code)


def _is_value(cell: str) -> bool:
    return numbers.are_numbers([cell]) or dates.are_dates([cell])


def _are_values(cells: Sequence[str]) -> bool:
    return bool(cells) and 10 * sum(map(_is_value, cells)) >= 9 * len(cells)


def recurs(first: TableRow, rows: Sequence[TableRow]) -> bool:
    own = set(first.cells) - {""}
    return any(not own.isdisjoint(row.cells) for row in rows if row.cells != first.cells)


def _are_headings(row: TableRow) -> bool:
    """Most of them, and not just the middle one, which may be a relation such as "employer"."""
    known = [_is_heading(cell) for cell in row.cells if cell]
    return 3 * sum(known) >= 2 * len(known)


def _is_heading(cell: str) -> bool:
    words = re.findall(r"[^\W\d_]+", fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell)))
    words = [word for word in words if word not in _IDLE]
    known = (w in _HEADING_WORDS or w.removesuffix("s") in _HEADING_WORDS for w in words)
    return bool(words) and (all(known) or words[-1] in ("id", "name"))


def _style(cell: str) -> tuple[bool, bool, bool]:
    return cell[:1].islower(), " " in cell, any(map(str.isdigit, cell))
