"""Makes the README's picture of the window: xvfb-run python scripts/screenshot.py"""

import os
import tempfile
from pathlib import Path

import click


@click.command()
@click.argument("entities", nargs=-1)
@click.option("--graph", "graphs", multiple=True, default=["demo"])
@click.option("-k", default=3)
@click.option("--top", default=6)
@click.option("--theme", "mode", type=click.Choice(["light", "dark"]), default="light")
@click.option("--size", nargs=2, default=(1280, 800))
@click.option("-o", "--output", default=Path(__file__).parent.parent / "docs/images/window.png")
def main(entities, graphs, k, top, mode, size, output):
    """Ask the window about ENTITIES, and save what it then looks like."""
    from PySide6.QtCore import QEventLoop, QTimer
    from PySide6.QtWidgets import QApplication

    from recap.gui.theme import theme
    from recap.gui.window import Window
    from recap.gui.worker import all_idle

    def settle():
        loop = QEventLoop()
        while True:
            QTimer.singleShot(100, loop.quit)
            loop.exec()
            if all_idle():
                return

    QApplication([])
    window = Window(graphs)
    theme().set_mode(mode)
    window.resize(*size)
    window.show()
    window.use(graphs)
    settle()
    window.shell.ask("explain", entities or ["Albert Einstein", "Marie Curie"], k=k, top=top)
    settle()
    if window.tab.answer is None:
        raise click.ClickException(window.tab.banner.notice.text)
    window.statusBar().clearMessage()
    if not window.grab().save(str(output)):
        raise click.ClickException(f"Cannot write {output}.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CONFIG_HOME"] = folder  # Not the layout that this user has left.
        main()
