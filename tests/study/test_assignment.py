import random
from collections import Counter
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from labeltool.study.assignment import assign

TEAM = ["A", "B", "C", "D", "E"]
BATCH = st.tuples(
    st.lists(st.floats(0.5, 60), min_size=1, max_size=12),
    st.lists(st.sampled_from(TEAM), min_size=1, unique=True),
    st.sampled_from([0, 0.1, 0.5, 1]),
)


def durations(count, seed=0):
    rng = random.Random(seed)
    return {f"f{n}": rng.lognormvariate(1.7, 0.7) for n in range(count)}


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(BATCH, min_size=1, max_size=3))
def test_every_queue_alternates_across_batches_and_holds_no_file_twice(batches):
    tasks, seconds = [], {}
    for number, (lengths, labelers, shared) in enumerate(batches):
        new = {f"{number}/{n}": length for n, length in enumerate(lengths)}
        seconds |= new
        added = assign(list(new), seconds, labelers, shared, tasks, str(number))
        takers = Counter(task.recording for task in added)
        assert set(takers) == set(new)
        assert set(takers.values()) <= {1, len(labelers)}
        assert {task.labeler for task in added} <= set(labelers)
        tasks += added
    for name in TEAM:
        queue = [task for task in tasks if task.labeler == name]
        assert all(one.mode != other.mode for one, other in pairwise(queue))
        assert len({task.recording for task in queue}) == len(queue)


@pytest.mark.parametrize(
    ("count", "labelers", "within"), [(20, 2, 0.02), (60, 5, 0.03), (400, 5, 0.002)]
)
@pytest.mark.parametrize("seed", range(3))
def test_labelers_and_modes_get_equal_speech_time(count, labelers, within, seed):
    seconds, piles = durations(count, seed), Counter()
    for task in assign(list(seconds), seconds, TEAM[:labelers], 0.1, [], str(seed)):
        piles[task.labeler, task.mode] += seconds[task.recording]
    assert len(piles) == 2 * labelers
    assert min(piles.values()) >= (1 - within) * max(piles.values())


def test_the_chosen_share_goes_to_everybody_half_of_it_in_each_mode():
    seconds = durations(40)
    tasks = assign(list(seconds), seconds, TEAM[:3], 0.2, [], "seed")
    takers = Counter((task.recording, task.mode) for task in tasks)
    assert Counter(mode for (_, mode), n in takers.items() if n == 3) == {
        "scratch": 4,
        "default": 4,
    }
    assert len(tasks) == 32 + 3 * 8


def test_the_seed_alone_decides_the_queues():
    seconds = durations(20)
    first = assign(list(seconds), seconds, TEAM[:2], 0.1, [], "1")
    assert assign(list(reversed(seconds)), seconds, TEAM[:2], 0.1, [], "1") == first
    assert assign(list(seconds), seconds, TEAM[:2], 0.1, [], "2") != first
