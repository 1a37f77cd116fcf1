import json

from recap.export.writing import rendered
from tests.wording.support import EX, opened

__all__ = ["BOARD", "EX", "as_json", "opened", "table", "written"]

BOARD = """
@prefix schema: <http://schema.org/> .
:Ana :directorOf :Lake {| :since "1990"; :until "1994"; :source :Registry |} .
:Ben :directorOf :Lake {| :since "2018-03" |} .
:Ana :memberOf :Club {| :since "1990"; :until "2020"; :role "treasurer" |} .
:Ben :memberOf :Club {| :since "2010"; :until "2012" |} .
:Cy :memberOf :Club . :Di :memberOf :Club .
:Ana schema:spouse :Cy {| :since "1985"; :until "1991" |} . :Cy schema:spouse :Ana .
:Registry rdfs:label "The Register" .
"""


def table(folder, *rows, name="rows.csv"):
    (folder / name).write_text("\n".join(rows), encoding="utf-8")
    return folder / name


def written(answer, form="text", **choices):
    return b"".join(rendered(answer, form, **choices)).decode()


def as_json(answer, **choices):
    return json.loads(written(answer, "json", **choices))
