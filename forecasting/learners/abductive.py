"""Grows an abductive network layer by layer, by predicted squared error (Abdel-Aal, section II)."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.learners.abductive_network import Element, Network, Scale, Term

_SHORTLIST = 7
"""Signals from which a layer's singles, doubles and triples are drawn. Set by judgement."""
_SURVIVORS = 3
"""Elements that a layer hands on: its best polynomials and its white element. Set by judgement."""
_WHITE_TERMS = 32
"""The most terms in a white element, which is the paper's name for a linear one. Set by judgement."""
_SAMPLES_PER_TERM = 4
"""An element has at most one term for so many samples. Set by judgement."""
_COLLINEAR = 1e-5
"""A term adds nothing when the terms before it leave less than this share of its variance. Set by judgement."""
_FORWARD_SHARE = 1 / 8
"""Forward selection goes on while a term removes at least this share of a term's penalty. Set by judgement."""
_PRIOR_SHARE = 0.5
"""The prior estimate of the error variance, as a share of the target's variance (Abdel-Aal, section II)."""


def predicted_squared_error(
    fit_error: Floats | float, coefficients: Ints | int, samples: int, prior_variance: float, cpm: float = 1.0
) -> Floats | float:
    """Expected squared error on unseen data (eq. 3). A larger ``cpm`` favours simpler networks."""
    return fit_error + cpm * 2 * coefficients / samples * prior_variance


class NetworkBuilder:
    """The normalised inputs and every element built so far, with their values on the training samples."""

    def __init__(self, names: Sequence[str], values: Floats, target: Floats) -> None:
        scales = [Scale.of(row) for row in values]
        varying = [index for index, scale in enumerate(scales) if scale.std]
        self._first_name = names[0]
        self.names = [names[index] for index in varying]
        self.scales = [scales[index] for index in varying]
        self.signals = [scales[index].normalised(values[index]) for index in varying]
        self.elements: list[Element] = []
        self.unitiser = Scale.of(target)
        self.target = self.unitiser.normalised(target)

    def add(self, constant: float, terms: Sequence[Term], weights: Floats) -> int:
        """Builds an element and returns its signal."""
        element, output = Element.bounded(constant, terms, weights, self.signals)
        self.elements.append(element)
        self.signals.append(output)
        return len(self.signals) - 1

    def network(self, last: int | None) -> Network:
        """The network that ends in a signal or, given None, the one that always gives the target's mean."""
        if last is None:
            idle = Element(0.0, ((0,),), (0.0,), 0.0, 0.0)
            return Network((self._first_name,), (Scale(0.0, 1.0),), (idle,), self.unitiser)
        return Network.ending_in(last, self.names, self.scales, self.elements, self.unitiser)


def grow_network(names: Sequence[str], values: Floats, target: Floats, cpm: float = 1.0, layers: int = 4) -> Network:
    """The network of least predicted squared error. ``values`` is (inputs, samples)."""
    builder = NetworkBuilder(names, values, target)
    if not builder.names or not builder.unitiser.std:
        return builder.network(None)
    search = _Search(builder, cpm)
    best, least = None, search.score(1.0, 1)
    survivors: list[int] = []
    for _ in range(layers):
        scores = search.layer(survivors)
        survivors = sorted(scores, key=scores.__getitem__)
        # A layer that only passes a signal on must not win by rounding.
        if not survivors or scores[survivors[0]] >= least - 1e-9:
            break
        best, least = survivors[0], scores[survivors[0]]
    return builder.network(best)


class _Search:
    def __init__(self, builder: NetworkBuilder, cpm: float) -> None:
        self.builder, self.cpm = builder, cpm
        self.samples = len(builder.target)
        self.target = builder.target - builder.target.mean()
        self.most_terms = max(1, self.samples // _SAMPLES_PER_TERM)
        self.ancestors: list[frozenset[int]] = [frozenset()] * len(builder.names)
        """For each signal, the elements that it takes to compute it."""
        inputs = np.array(builder.signals)
        squares = inputs * inputs
        self.inputs, self.powers = inputs, np.vstack([squares, squares * inputs])
        self.prior_variance = _prior_variance(inputs, self.target)
        self.term_penalty = self.score(0.0, 1)

    def score(self, fit_error: float, coefficients: int) -> float:
        return float(predicted_squared_error(fit_error, coefficients, self.samples, self.prior_variance, self.cpm))

    def layer(self, survivors: list[int]) -> dict[int, float]:
        """Builds the best elements on the inputs and the last layer's survivors. Returns each one's score."""
        pool = [*range(len(self.inputs)), *survivors]
        values = np.vstack([self.inputs, *(self.builder.signals[signal] for signal in survivors)])
        white: list[int] = []
        for index, gain in _forward(values, self.target, [len(self.inputs)] if survivors else []):
            # Generous, since a term may help only together with another. Pruning makes the final choice.
            if white and (
                gain < self.term_penalty * _FORWARD_SHARE or len(white) >= min(_WHITE_TERMS, self.most_terms)
            ):
                break
            white.append(index)
        white.sort()
        scores = self._best([(pool[index],) for index in white], values[white], np.arange(len(white))[None], 1)
        best_signal = survivors[0] if survivors else next(iter(scores), 0)
        shortlist = self._shortlist(survivors, self.builder.signals[best_signal])
        shapes, members = _polynomials(len(shortlist))
        terms = [tuple(shortlist[index] for index in shape) for shape in shapes]
        columns = np.empty((len(shapes), self.samples))
        rows = {term: row for row, term in enumerate(terms)}
        for term, column in zip(terms, columns, strict=True):
            np.multiply(columns[rows[term[:-1]]] if term[1:] else 1.0, self.builder.signals[term[-1]], out=column)
        return scores | self._best(terms, columns, members, _SURVIVORS - 1)

    def _shortlist(self, survivors: list[int], best_signal: Floats) -> list[int]:
        """The survivors, and the inputs that add most to them: alone, squared, cubed or times the best so far."""
        given = [self.builder.signals[signal] for signal in survivors[:1]]
        columns = np.vstack([self.inputs, self.powers, self.inputs * best_signal, *given])
        chosen = set(survivors)
        for index, _ in _forward(columns, self.target, [len(columns) - 1] if given else []):
            if index < 4 * len(self.inputs):
                chosen.add(index % len(self.inputs))
            if len(chosen) >= min(_SHORTLIST, len(self.inputs) + len(survivors)):
                break
        return sorted(chosen)

    def _best(self, terms: list[Term], columns: Floats, members: Ints, count: int) -> dict[int, float]:
        """Fits and prunes each candidate, a row of indices into ``terms`` padded with -1, and builds the best."""
        means = columns.mean(axis=1)
        centred = np.vstack([columns - means[:, None], self.target, np.zeros(self.samples)])
        moments = centred @ centred.T / self.samples
        picks = np.column_stack([members, np.full(len(members), len(terms))])
        weights, kept, errors = _pruned_fits(
            moments[picks[:, :, None], picks[:, None, :]], self.term_penalty, self.most_terms
        )
        candidates: dict[tuple[int, ...], tuple[float, int, frozenset[int]]] = {}
        for row in np.flatnonzero(kept.any(axis=1)).tolist():
            used = tuple(members[row, kept[row]].tolist())
            if used not in candidates:
                ancestors = frozenset().union(*(self.ancestors[signal] for index in used for signal in terms[index]))
                size = 1 + len(used) + sum(1 + len(self.builder.elements[index].terms) for index in ancestors)
                candidates[used] = self.score(errors[row], size), row, ancestors
        scores = {}
        for used, (score, row, ancestors) in sorted(candidates.items(), key=lambda item: item[1][0])[:count]:
            slopes = weights[row, kept[row]]
            constant = self.builder.target.mean() - slopes @ means[list(used)]
            # Centred inputs leave a constant that is only rounding noise.
            signal = self.builder.add(round(float(constant), 6), [terms[index] for index in used], slopes)
            self.ancestors.append(ancestors | {len(self.builder.elements) - 1})
            scores[signal] = score
        return scores


def _prior_variance(inputs: Floats, target: Floats) -> float:
    """Half the variance of the target, as in the paper, unless the target is mostly noise.

    The best of m useless inputs removes about 2 ln(m) / n of the noise by chance, and a term must cost more than that.
    """
    log_inputs, noise = np.log(len(inputs)), 1.0
    for terms, (_, gain) in enumerate(_forward(inputs, target, []), 1):
        if log_inputs * noise <= _PRIOR_SHARE or gain < 2 * log_inputs * noise / max(len(target) - terms, 1):
            break
        noise -= gain
    return float(max(_PRIOR_SHARE, log_inputs * noise))


def _forward(columns: Floats, target: Floats, given: list[int]) -> Iterator[tuple[int, float]]:
    """Forward selection: each next column, the ``given`` ones first, with the squared error that it removes."""
    samples = len(target)
    means = columns.mean(axis=1)
    variances = np.einsum("ij,ij->i", columns, columns) / samples - means**2
    floor = _COLLINEAR * variances + 1e-12
    covariances = columns @ target / samples
    factors = np.empty((0, len(columns)))
    while (free := variances > floor).any():
        gains = np.where(free, covariances**2 / np.maximum(variances, floor), -1.0)
        index = given[len(factors)] if len(factors) < len(given) else int(gains.argmax())
        yield index, float(gains[index])
        spread = np.sqrt(max(variances[index], floor[index]))
        factor = (columns @ columns[index] / samples - means * means[index] - factors[:, index] @ factors) / spread
        covariances = covariances - factor * covariances[index] / spread
        variances = variances - factor**2
        variances[index] = 0
        factors = np.vstack([factors, factor])


def _pruned_fits(moments: Floats, term_penalty: float, most_terms: int) -> tuple[Floats, Bools, Floats]:
    """Least squares for many candidates at once, dropping every term that saves less error than its penalty.

    ``moments`` holds each candidate's covariances, with the target last. Returns the weights, which terms
    were kept, and the mean squared errors.
    """
    everyone, terms = np.arange(len(moments)), moments.shape[1] - 1
    diagonal = moments.diagonal(axis1=1, axis2=2)[:, :terms]  # A view, which follows the sweeps.
    floor = _COLLINEAR * diagonal + 1e-12
    kept = np.zeros((len(moments), terms), bool)
    for term in range(terms):
        kept[:, term] = diagonal[:, term] > floor[:, term]
        rows = everyone[kept[:, term]]
        _sweep(moments, rows, np.full(len(rows), term), 1)
    while True:
        savings = np.where(kept, moments[:, :terms, -1] ** 2 / np.where(kept, -diagonal, 1), np.inf)
        weakest = savings.argmin(axis=1)
        rows = everyone[(savings[everyone, weakest] < term_penalty) | (kept.sum(axis=1) > most_terms)]
        if not len(rows):
            return moments[:, :terms, -1], kept, moments[:, -1, -1]
        _sweep(moments, rows, weakest[rows], -1)
        kept[rows, weakest[rows]] = False


def _sweep(moments: Floats, rows: Ints, terms: Ints, direction: int) -> None:
    """The symmetric sweep operator, in place: takes a term into each of these regressions (1) or out (-1)."""
    line, pivot = moments[rows, terms], moments[rows, terms, terms]
    scaled = line / pivot[:, None]
    moments[rows] -= line[:, :, None] * scaled[:, None, :]
    moments[rows, terms] = moments[rows, :, terms] = direction * scaled
    moments[rows, terms, terms] = -1 / pivot


@cache
def _polynomials(signals: int) -> tuple[list[Term], Ints]:
    """Every term over so many signals, lowest degree first, and those of each single, double and triple (eq. 5)."""

    def terms_of(group: Sequence[int]) -> list[Term]:
        powers = [[(signal,) * degree for signal in group] for degree in (1, 2, 3)]
        return [*powers[0], *powers[1], *combinations(group, 2), *powers[2], *combinations(group, 3)]

    terms = terms_of(range(signals))
    groups = [terms_of(group) for size in (1, 2, 3) for group in combinations(range(signals), size)]
    width = len(groups[-1])
    return terms, np.array([[terms.index(term) for term in group] + [-1] * (width - len(group)) for group in groups])
