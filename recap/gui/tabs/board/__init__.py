"""The board: what the analyst has kept, on one canvas."""

from recap.gui.tabs.board.tab import BoardTab

TAB = BoardTab
