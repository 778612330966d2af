import random
import subprocess
import sys
import time
from pathlib import Path

import pytest

from labeltool import storage
from tests.gui.victim import digest

ROOT = Path(__file__).parents[2]


def survivors(path):
    """What the next start would show, and the same without its last edit."""
    on_disk = storage.load(path)
    offers = storage.recoveries()
    if not offers:
        return [digest(on_disk)]
    (offer,) = offers
    workfile = offer.restore()
    t = workfile.transcription.copy()
    whole = digest(t)
    workfile.history.done[-1].inverse().apply(t)
    workfile.close()
    return [whole, digest(t)]


@pytest.mark.parametrize("seed", [1, 2])
def test_25_kills_at_random_moments_lose_no_accepted_edit(audio, seed):
    path, chance = audio.with_suffix(".TextGrid"), random.Random(seed)
    expected, states, restored = survivors(path)[0], set(), 0
    for round_ in range(25):
        command = [sys.executable, "-m", "tests.gui.victim", audio, f"{seed}-{round_}"]
        with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as program:
            try:
                lines = [program.stdout.readline() for _ in range(chance.randint(2, 12))]
                time.sleep(chance.uniform(0, 0.03))
            finally:
                program.kill()
            accepted = "".join([*lines, program.stdout.read()]).split()
        assert accepted[0] == expected
        found = survivors(path)
        assert accepted[-1] in found  # The kill may fall between an edit and its report.
        expected, restored = found[0], restored + len(found) - 1
        states.update(accepted)
    assert len(states) > 50
    assert restored > 3
