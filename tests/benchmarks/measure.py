"""Times and peak memory."""

import os
import subprocess
import sys
import time

# A child starts with its parent's peak memory, so a small process in between reports the peak.
_REPORTER = (
    "import resource, subprocess, sys, time; start = time.perf_counter();"
    "code = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode;"
    "print(code, time.perf_counter() - start,"
    " resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def best_times(*functions, rounds, calls=1):
    """The least time per call of each function. They take turns, so that noise hits all alike."""
    best = [float("inf")] * len(functions)
    for _ in range(rounds):
        for at, function in enumerate(functions):
            start = time.perf_counter()
            for _ in range(calls):
                function()
            best[at] = min(best[at], (time.perf_counter() - start) / calls)
    return best


def best_runs(*commands, rounds):
    """(seconds, megabytes) for each list of arguments to Python, run without python-flint."""
    best = [(float("inf"), 0)] * len(commands)
    for _ in range(rounds):
        for at, command in enumerate(commands):
            done = subprocess.run(
                [sys.executable, "-c", _REPORTER, sys.executable, *map(str, command)],
                env={"SYMPY_GROUND_TYPES": "python", **os.environ},
                capture_output=True,
                text=True,
            )
            code, seconds, peak = map(float, done.stdout.split())
            assert code == 0, done.stderr
            best[at] = min(
                best[at], (seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))
            )
    return best
