"""Screening one list against another."""

from recap.gui.tabs.screen.tab import ScreenTab

TAB = ScreenTab
