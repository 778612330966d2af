import math
import random

import numpy as np
import pytest
from scipy import stats

from labeltool.reports.estimates import Estimate
from labeltool.reports.sample import File
from labeltool.reports.speed import TTest, measure_speed, percent_saved
from tests.reports.simulation import Simulation, again


def timed(*rows):
    """Each row is a labeler, a mode and an RTF."""
    return [
        File(f"f{n}", who, mode, speech_seconds=2.0 + n, open_seconds=(2.0 + n) * rtf)
        for n, (who, mode, rtf) in enumerate(rows)
    ]


@pytest.mark.parametrize("sizes", [(12, 20), (1, 5), (2, 2)])
def test_the_t_test_is_scipys_pooled_one_sided_test(sizes):
    rng = random.Random(1)
    scratch, default = ([rng.uniform(50, 200) for _ in range(size)] for size in sizes)
    files = timed(*(("A", "scratch", r) for r in scratch), *(("A", "default", r) for r in default))
    ours = measure_speed(files).t_test
    theirs = stats.ttest_ind(scratch, default, alternative="greater")
    assert (ours.t, ours.df, ours.p) == pytest.approx((theirs.statistic, theirs.df, theirs.pvalue))


def test_the_correlation_is_between_duration_and_rtf():
    files = Simulation().sample().files
    own = [file for file in files if file.mode == "default"]
    columns = [(f.speech_seconds, f.open_seconds / f.speech_seconds) for f in own]
    expected = np.corrcoef(np.transpose(columns))[0, 1]
    assert measure_speed(files).correlation["default"].r == pytest.approx(expected)


def test_for_one_labeler_the_saving_has_the_interval_of_a_t_test_on_log_rtf():
    scratch, default = [100, 140, 90, 170], [80, 120, 100]
    files = timed(*(("A", "scratch", r) for r in scratch), *(("A", "default", r) for r in default))
    low, high = stats.ttest_ind(np.log(default), np.log(scratch)).confidence_interval()
    saved = percent_saved(files)
    assert (saved.high, saved.low) == pytest.approx([100 * (1 - math.exp(x)) for x in (low, high)])


def test_a_slow_labeler_with_more_default_files_does_not_hide_the_saving():
    fast = [("A", "scratch", 100)] * 5 + [("A", "default", 90)]
    slow = [("B", "scratch", 300)] + [("B", "default", 270)] * 5
    speed = measure_speed(timed(*fast, *slow))
    assert speed.rtf["group"]["default"] > speed.rtf["group"]["scratch"]
    assert speed.percent_saved["group"].value == pytest.approx(10)


def test_labelers_who_each_kept_to_one_mode_give_no_saving():
    files = timed(("A", "scratch", 100), ("A", "scratch", 110), ("B", "default", 50))
    assert percent_saved(files) == Estimate()


def test_equal_rtfs_give_no_t_test_and_no_correlation():
    speed = measure_speed(timed(*[("A", "scratch", 100.1), ("A", "default", 100.1)] * 4))
    assert speed.t_test == TTest()
    assert speed.correlation["scratch"].r is None
    assert not speed.percent_saved["group"].excludes_zero


def test_a_planted_saving_of_a_tenth_is_found_in_a_simulated_study():
    saved = percent_saved(Simulation(400, 5, batches=2, saving=0.1).sample().files)
    assert 0 < saved.low < 10 < saved.high < 20


def test_the_interval_holds_the_planted_saving_in_most_simulated_studies():
    studies = again(Simulation(40, 2, shared=0.3, saving=0.1), 60)
    found = [percent_saved(sample.files) for sample in studies]
    assert sum(saved.low < 10 < saved.high for saved in found) >= 53
    assert np.mean([saved.value for saved in found]) == pytest.approx(10, abs=2)
