"""Plants small faults in the prover and the derivation, one at a time, and sees how each ends.

    python -m tests.planted 200 [SEED]

Each is put to some of the questions that reach its line. It `escapes` if any answer is then a
verdict or a formula that the sound package does not give.
"""

import multiprocessing
import os
import random
import sys
import threading
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path

from tests.planted.faults import faults_in, import_with, planted
from tests.planted.questions import questions

PACKAGE = Path(__file__).resolve().parents[2] / "symclear"
FOLDERS = "prover", "queues/symbolic", "clearing/derivation"
SOURCES = sorted(path for folder in FOLDERS for path in (PACKAGE / folder).rglob("*.py"))
QUESTIONS_FOR_A_FAULT, MODELS_FOR_A_FAULT, SECONDS = 40, 3, 10
FORKING = threading.Lock()
ENDINGS = "escapes", "is vetoed", "drops a proviso in words", "loses an answer", "changes nothing"


def survey(send):
    """The sound answers, and the lines that each question runs."""
    watched, lines = set(map(str, SOURCES)), set()

    def on_line(frame, event, _):
        lines.add((frame.f_code.co_filename, frame.f_lineno))
        return on_line

    for name, ask in questions().items():
        lines.clear()
        sys.settrace(lambda frame, *_: on_line if frame.f_code.co_filename in watched else None)
        answer = ask()
        sys.settrace(None)
        send((name, answer, lines))


def trial(send, fault, names):
    import_with(fault)
    try:
        asked = questions()
    except Exception:
        return
    for name in names:
        try:
            send((name, asked[name]()))
        except Exception as error:
            send((name, ("error", repr(error))))


def apart(work, *arguments, seconds=None):
    """What `work` sends from a process of its own, until it ends or falls silent."""
    with FORKING:  # so that no other child inherits this sender
        receiver, sender = multiprocessing.Pipe(duplex=False)
        context = multiprocessing.get_context("fork")
        process = context.Process(target=work, args=(sender.send, *arguments))
        process.start()
        sender.close()
    try:
        while receiver.poll(seconds):
            yield receiver.recv()
    except EOFError:
        pass
    process.kill()
    process.join()


def ending(sound, answer):
    (kind, said), (sound_kind, sound_said) = answer, sound
    if answer == sound:
        return "changes nothing"
    if kind == "veto":
        return "is vetoed"
    if kind == sound_kind == "proved":  # With more provisos it says less.
        dropped = set(sound_said or ()) - set(said or ())
        is_wrong = any(not proviso[0].isalpha() for proviso in dropped)
        if dropped and not is_wrong:
            return "drops a proviso in words"
    elif kind == "formulas":
        is_wrong = any(values != sound_said.get(name) for name, values in said.items())
    elif kind == "refuted":  # A witness is quoted only if it stands alone.
        is_wrong = said is not None or sound_kind == "proved"
    else:
        is_wrong = kind == "proved"
    return "escapes" if is_wrong else "loses an answer"


def main(count, seed=0):
    for library in "sympy", "flint", "lark", "pytest", "hypothesis":
        import_module(library)
    sound, reaching = {}, defaultdict(list)
    for name, answer, lines in apart(survey):
        sound[name] = answer
        for line in lines:
            reaching[line].append(name)
    assert not [name for name, (kind, _) in sound.items() if kind == "veto"]
    faults = [x for path in SOURCES for x in faults_in(path) if (x.path, x.line) in reaching]
    chosen, tally = random.Random(seed).sample(faults, count), Counter()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for worst, report in pool.map(lambda x: tried(x, sound, reaching[x.path, x.line]), chosen):
            tally[worst] += 1
            print(report, flush=True)
    print(f"{count} faults of {len(faults)}:", ", ".join(f"{tally[x]} {x}" for x in ENDINGS))


def tried(fault, sound, reaching):
    """Its worst ending, and a report."""
    names = random.Random(fault.place).sample(reaching, len(reaching))
    models = [x for x in names if x.startswith("derive ")][:MODELS_FOR_A_FAULT]
    names = [x for x in names if not x.startswith("derive ")][:QUESTIONS_FOR_A_FAULT]
    names += models if len(names) < QUESTIONS_FOR_A_FAULT else []
    answers = dict(apart(trial, fault, names, seconds=SECONDS))
    endings = {x: ending(sound[x], answers.get(x, ("error", None))) for x in names}
    worst = min(endings.values(), key=ENDINGS.index)
    lines = [f"{Path(fault.path).relative_to(PACKAGE)}:{fault.line} {worst}: {planted(fault)[1]}"]
    for name in [x for x in names if endings[x] == "escapes"][:3]:
        lines.append(f"    {name}: {sound[name]} became {answers[name]}"[:600])
    return worst, "\n".join(lines)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
