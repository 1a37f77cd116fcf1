"""Parts for tabs. All of them show text from graphs and users as text, never as markup."""

from recap.gui.widgets.basics import (
    SparqlBox,
    abreast,
    button,
    choice,
    copy_text,
    label,
    named,
    number,
    stacked,
)
from recap.gui.widgets.canvas_pane import CanvasPane
from recap.gui.widgets.entities_field import EntitiesField
from recap.gui.widgets.entity_field import EntityField
from recap.gui.widgets.tables import ItemList, TableView

__all__ = [
    "CanvasPane",
    "EntitiesField",
    "EntityField",
    "ItemList",
    "SparqlBox",
    "TableView",
    "abreast",
    "button",
    "choice",
    "copy_text",
    "label",
    "named",
    "number",
    "stacked",
]
