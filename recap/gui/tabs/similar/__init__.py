"""The Similar tab: query by example."""

from recap.gui.tabs.similar.tab import SimilarTab

TAB = SimilarTab
