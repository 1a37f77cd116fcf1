"""The tab for notable characteristics."""

from recap.gui.tabs.notable.tab import NotableTab

TAB = NotableTab
