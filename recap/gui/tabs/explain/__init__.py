"""How entities are related."""

from recap.gui.tabs.explain.tab import ExplainTab

TAB = ExplainTab
