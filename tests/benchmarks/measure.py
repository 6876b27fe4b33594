"""Times and peak memory, and the lines that report them."""

import subprocess
import sys
import time

# A child starts with its parent's peak memory, so a small process in between reports the peak.
_REPORTER = (
    "import resource, subprocess, sys, time; start = time.perf_counter();"
    "code = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode;"
    "used = resource.getrusage(resource.RUSAGE_CHILDREN);"
    "print(code, time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss)"
)


def best_times(*functions, rounds, calls=1, clock=time.perf_counter):
    """The least time per call of each function. They take turns, so that noise hits all alike."""
    best = [float("inf")] * len(functions)
    for _ in range(rounds):
        for at, function in enumerate(functions):
            start = clock()
            for _ in range(calls):
                function()
            best[at] = min(best[at], (clock() - start) / calls)
    return best


def best_runs(*commands, rounds, cpu=False):
    """(seconds, megabytes) for each list of arguments to Python. `cpu` counts processor time."""
    best = [(float("inf"), 0)] * len(commands)
    for _ in range(rounds):
        for at, command in enumerate(commands):
            done = subprocess.run(
                [sys.executable, "-c", _REPORTER, sys.executable, *map(str, command)],
                capture_output=True,
                text=True,
            )
            code, elapsed, busy, peak = map(float, done.stdout.split())
            seconds = busy if cpu else elapsed
            assert code == 0, done.stderr
            best[at] = min(
                best[at], (seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))
            )
    return best


def show(what, value, bound=None, detail=""):
    met = bound is None or (value <= bound[1] if bound[0] == "≤" else value >= bound[1])
    target = f"{bound[0]} {bound[1]}" if bound else ""
    print(f"{what:<58}{value:>9.5g}  {target:<8}{'' if met else 'MISSED  '}{detail}", flush=True)


def ratio(what, top, bottom, bound):
    show(what, round(top / bottom, 2), bound, f"{top:.3g} s / {bottom:.3g} s")
