import numpy as np
import pytest

from predictors.evaluation import scores

MATRIX = np.array([[30, 6, 4], [5, 25, 10], [2, 3, 15]])


def test_each_measure_equals_its_equation_worked_by_hand():
    # N = 100, B = 20, D = 5, I = 14.
    found = scores.break_scores(MATRIX[None], MATRIX[None])
    wanted = {"precision": 15 / 29, "recall": 0.75, "f": 30 / 49, "acc1": 0.70, "acc2": 0.83}
    wanted |= {"bc": 0.75, "nc": 0.86, "jc": 0.81, "ji": 0.14, "bi": 0.70}
    assert {key: found[key] for key in wanted} == pytest.approx(wanted)
    assert found["classes"]["B0"] == pytest.approx(
        {"precision": 30 / 37, "recall": 30 / 40, "f": 60 / 77}
    )


def test_precision_is_undefined_and_f_is_zero_where_nothing_is_predicted():
    assert scores.detection(np.array([[8, 0], [2, 0]])) == {"precision": None, "recall": 0, "f": 0}


def test_break_indices_fall_into_zhaos_classes_by_language():
    assert [scores.break_class(index, "en") for index in range(5)] == [0, 1, 1, 2, 2]
    assert [scores.break_class(index, "zh") for index in range(5)] == [0, 1, 2, 2, 2]


def test_the_bootstrap_agrees_with_the_binomial_interval_and_is_repeatable():
    units = np.array([[[1, 0], [0, 0]]] * 320 + [[[0, 1], [0, 0]]] * 80)
    bounds = scores.interval(units, scores.accuracy)
    margin = 1.96 * (0.8 * 0.2 / 400) ** 0.5
    assert bounds == pytest.approx([0.8 - margin, 0.8 + margin], abs=0.005)
    assert bounds == scores.interval(units, scores.accuracy)
    assert scores.interval(units[:1], scores.accuracy) is None
