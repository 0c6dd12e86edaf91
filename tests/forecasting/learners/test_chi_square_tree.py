import numpy as np
import pytest

from forecasting.learners.chi_square_tree import grow_tree

KINDS = ("working day", "weekend", "holiday", "never seen")


def sample(seed, count=400):
    random = np.random.default_rng(seed)
    inputs = {
        "kind": random.integers(0, 3, count).astype(float),
        "heat": random.uniform(-10, 30, count).round(1),
        "wind": np.where(random.random(count) < 0.2, np.nan, random.uniform(0, 9, count)),
    }
    load = 1000 - 200 * (inputs["kind"] > 0) - 9 * inputs["heat"] + 150 * np.isnan(inputs["wind"])
    return inputs, load + random.normal(0, 15, count)


def day(inputs, index):
    values = {name: None if np.isnan(column[index]) else column[index] for name, column in inputs.items()}
    return values | {"kind": None if values["kind"] is None else KINDS[int(values["kind"])]}


@pytest.mark.parametrize("seed", range(5))
def test_every_input_meets_exactly_one_rule(seed):
    tree = grow_tree(*sample(seed), {"kind": KINDS}, alpha=0.2)
    edges = [each.min for rule in tree.rules for each in rule.conditions if each.min is not None]
    random = np.random.default_rng(seed)
    numbers = [*edges, *np.nextafter(edges, -np.inf), -1e9, 1e9, np.nan]
    inputs = {name: random.choice(numbers, 300) for name in ("heat", "wind")}
    inputs["kind"] = random.choice([0, 1, 2, 3, np.nan], 300)
    for index, leaf in enumerate(tree.leaves(inputs)):
        values = day(inputs, index)
        met = [all(each.holds(values[each.input]) for each in rule.conditions) for rule in tree.rules]
        assert np.flatnonzero(met).tolist() == [leaf]


def test_a_rule_gives_the_mean_spread_and_count_of_its_days():
    inputs, load = sample(0)
    tree = grow_tree(inputs, load, {"kind": KINDS})
    assert len(tree.rules) > 5
    for number, rule in enumerate(tree.rules):
        own = load[tree.leaves(inputs) == number]
        assert (rule.value, rule.std, rule.days) == pytest.approx((own.mean(), own.std(), len(own)), rel=1e-3)


def test_splits_are_multiway():
    heat = np.arange(300.0)
    tree = grow_tree({"heat": heat}, heat // 60)
    assert [(rule.conditions[0].min, rule.value) for rule in tree.rules] == [
        (None, 0),
        (60, 1),
        (120, 2),
        (180, 3),
        (240, 4),
    ]


def test_missing_values_can_be_a_branch_of_their_own():
    wind = np.where(np.arange(200) % 2, np.nan, np.arange(200.0))
    tree = grow_tree({"wind": wind}, np.where(np.isnan(wind), 9.0, 1.0))
    assert tree.predict({"wind": np.array([np.nan, 5, 1e6])}).tolist() == [9, 1, 1]


def test_noise_is_seldom_split_past_the_root():
    random = np.random.default_rng(0)
    trees = [grow_tree({name: random.random(200) for name in "abcdef"}, random.random(200)) for _ in range(20)]
    assert sum(any(len(rule.conditions) > 1 for rule in tree.rules) for tree in trees) <= 1


def test_a_constant_load_gets_one_rule_that_always_holds():
    (rule,) = grow_tree({"heat": np.arange(50.0)}, np.full(50, 7.0)).rules
    assert (rule.value, rule.std) == (7, 0)
    assert all(rule.conditions[0].holds(value) for value in (None, -1e9, 1e9))
