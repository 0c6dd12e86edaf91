"""Feature blocks, laid out as the tables that the boosted trees and the perceptrons read."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.features.blocks import Block
from forecasting.features.context import in_steps


@dataclass(frozen=True)
class MemberInputs:
    values: Floats
    """(inputs, samples, slots)."""
    drivers: tuple[str, ...]
    daily: Ints
    """The inputs that are the same all day."""
    courses: Ints
    """The inputs whose course over the day matters most."""

    @classmethod
    def of(cls, blocks: Sequence[Block], shape: tuple[int, ...]) -> "MemberInputs":
        """``shape`` is (samples, slots)."""
        widths = [len(block.values) for block in blocks]
        values, start = np.empty((sum(widths), *shape), np.float32), 0
        for block, width in zip(blocks, widths, strict=True):
            values[start : (start := start + width)] = (
                block.values if block.values.ndim == 3 else block.values[..., None]
            )
        return cls(
            values,
            tuple(np.repeat([block.driver for block in blocks], widths).tolist()),
            np.flatnonzero(np.repeat([block.values.ndim == 2 for block in blocks], widths)),
            np.flatnonzero(np.repeat([block.definition.course_matters for block in blocks], widths)),
        )

    def by_interval(self) -> Floats:
        """(samples * slots, inputs)."""
        return self.values.reshape(len(self.values), -1).T

    def by_day(self) -> Floats:
        """(samples, inputs): the daily inputs, and the courses in steps of two hours."""
        courses = 0.5 * in_steps(self.values[self.courses], 12).reshape(-1, self.values.shape[1])
        return np.concatenate([self.values[self.daily, :, 0], courses]).T
