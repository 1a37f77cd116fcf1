"""Draw docs/images/performance.png from the last runs of benchmarks.local and .endpoint."""

import json
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.workload import RESULTS

PANELS = {
    "file": ("Listing paths in an open file", "igraph"),
    "endpoint": ("Virtuoso, 100 ms away", "2^k queries"),
}


def main():
    figure = Figure(figsize=(9, 4.2), layout="constrained")
    for axes, (source, (title, peer)) in zip(figure.subplots(1, 2), PANELS.items(), strict=True):
        everything = []
        for k, colour, marker in ((3, "#0072B2", "o"), (4, "#D55E00", "^")):
            if not (file := RESULTS / f"{source}-k{k}.json").exists():
                continue
            seconds = json.loads(file.read_text())
            axes.loglog(seconds["peer"], seconds["ours"], marker, c=colour, ms=5, label=f"k={k}")
            everything += seconds["peer"] + seconds["ours"]
        span = min(everything) / 2, max(everything) * 2
        axes.plot(span, span, c="grey", lw=1, label="equally fast")
        axes.set(title=title, xlabel=f"{peer} (s)", ylabel="RECAP (s)", xlim=span, ylim=span)
        axes.legend(frameon=False)
    figure.savefig(Path(__file__).parent.parent / "docs" / "images" / "performance.png", dpi=110)


if __name__ == "__main__":
    main()
