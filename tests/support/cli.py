"""Running the command as a user would."""

import json
import subprocess
import sys


def recap(*arguments, **options):
    command = [sys.executable, "-m", "recap", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def recap_json(*arguments, status=0):
    done = recap(*arguments, "--format", "json")
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout)
