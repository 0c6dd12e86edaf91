import numpy as np

from forecasting.learners.neighbours import nearest


def test_distance_is_the_sum_of_gaps_over_each_inputs_largest_value():
    samples = np.array([[1000.0, 10, 0], [700, 10, 0], [800, 8, 0], [1000, 9, 0], [1000, 10, 0]])
    allowed = np.array([False, True, True, True, True])
    # 0.3 for row 1 against 0.4 for row 2, which the Euclidean norm would put first.
    assert nearest(samples, samples[0], allowed, 9).tolist() == [4, 3, 1, 2]
    assert nearest(samples, samples[0], allowed, 2).tolist() == [4, 3]
