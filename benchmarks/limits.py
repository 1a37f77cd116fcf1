"""Whole commands that must end: under a memory cap, and on Ctrl-C."""

import os
import resource
import signal
import subprocess
import sys
import time

from benchmarks import workload
from benchmarks.common import empty_cache, target, timed
from benchmarks.workload import graph_file, virtuoso
from tests.support.servers import Relay

RECAP = sys.executable, "-m", "recap"


def under_two_gigabytes(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))

    command = [
        *RECAP,
        *arguments,
        *workload.heaviest_pair(3),
        "--graph",
        graph_file(),
        "-k",
        "6",
        "-o",
        os.devnull,
    ]
    seconds, done = timed(
        subprocess.run, [*command, "--format", "json"], preexec_fn=cap, capture_output=True
    )
    stopped = done.returncode == 0 or (done.returncode == 3 and b"limit of" in done.stderr)
    target(
        f"{arguments[0]}, k=6, under 2 GB", f"status {done.returncode}, {seconds:.1f} s", stopped
    )


def interrupt():
    with Relay(virtuoso(), "--fault", "hang") as relay:
        command = [*RECAP, "explain", *workload.heaviest_pair(3), "--graph", relay.url]
        process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
        while not relay.stats()["requests"]:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        seconds, _ = timed(process.wait)
    target("Ctrl-C while requests hang", f"{seconds:.2f} s", seconds < 1, "target 1 s")


def main():
    workload.parser(__doc__).parse_args()
    with empty_cache():
        subprocess.run(
            [*RECAP, "paths", *workload.heaviest_pair(3), "-k1", "--graph", graph_file()],
            capture_output=True,
        )
        under_two_gigabytes("explain")
        under_two_gigabytes("paths")
        interrupt()


if __name__ == "__main__":
    main()
