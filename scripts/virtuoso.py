#!/usr/bin/env python3
"""A Virtuoso server on this machine, for tests and benchmarks.

It needs Debian's virtuoso-opensource-7-bin. Like DBpedia's, it cuts replies at 10,000 rows.
"""

import argparse
import configparser
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

SETTINGS = "virtuoso.ini"
GRAPH = "http://dbpedia.org"
"""Holds the loaded triples. It is the default graph of the `dbpedia` profile."""


def start(folder: Path, files: list[Path]) -> str:
    """Load RDF files, which may be gzipped, and give the endpoint's URL."""
    if not shutil.which("virtuoso-t"):
        sys.exit("Virtuoso is not installed. Install Debian's virtuoso-opensource-7-bin.")
    inbox = folder / "in"
    inbox.mkdir(parents=True, exist_ok=True)
    for file in files:
        shutil.copy(file, inbox)
    with socket.socket() as http, socket.socket() as sql:
        for probe in (http, sql):
            probe.bind(("127.0.0.1", 0))
        http_address, sql_address = (f"127.0.0.1:{s.getsockname()[1]}" for s in (http, sql))
    settings = configparser.ConfigParser()
    settings.optionxform = str
    settings.read_dict(
        {
            "Database": {"DatabaseFile": "virtuoso.db", "LockFile": "virtuoso.lck"},
            "Parameters": {
                "ServerPort": sql_address,
                "DisableUnixSocket": 1,
                "DirsAllowed": inbox,
                "NumberOfBuffers": 170_000,  # Of 8 kB each.
                "MaxDirtyBuffers": 130_000,
            },
            "HTTPServer": {"ServerPort": http_address, "ServerThreads": 20, "MaxKeepAlives": 20},
            "SPARQL": {"ResultSetMaxRows": 10_000, "MaxQueryExecutionTime": 60},
        }
    )
    with open(folder / SETTINGS, "w") as out:
        settings.write(out)
    command = ["virtuoso-t", "+configfile", SETTINGS, "+wait"]
    subprocess.run(command, cwd=folder, check=True, stdout=sys.stderr)
    if files:
        run_sql(folder, f"ld_dir('{inbox}', '*', '{GRAPH}'); rdf_loader_run(); checkpoint;")
    return f"http://{http_address}/sparql"


def run_sql(folder: Path, statements: str) -> None:
    settings = configparser.ConfigParser()
    settings.read(folder / SETTINGS)
    # A new database has the login dba, with the password dba.
    command = ["isql-vt", settings["Parameters"]["ServerPort"], "dba", "dba", f"exec={statements}"]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode or "*** Error" in done.stdout + done.stderr:  # An error still exits with 0.
        raise RuntimeError(f"isql-vt failed: {done.stdout}{done.stderr}")


def stop(folder: Path) -> None:
    """Raises `ProcessLookupError` if the server has crashed."""
    lock = folder / "virtuoso.lck"
    os.kill(int(lock.read_text().partition("=")[2]), signal.SIGTERM)
    deadline = time.monotonic() + 60
    while lock.exists() and time.monotonic() < deadline:
        time.sleep(0.1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=("start", "stop"))
    parser.add_argument("folder", type=Path, help="for the database")
    parser.add_argument("files", type=Path, nargs="*", help="N-Triples or Turtle to load")
    options = parser.parse_args()
    if options.action == "start":
        print(start(options.folder.resolve(), options.files))
    else:
        stop(options.folder)


if __name__ == "__main__":
    main()
