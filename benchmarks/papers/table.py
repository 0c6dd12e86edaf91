"""The three columns: the paper's figure, ours for the same method, and ``auto`` on the same days."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    """Errors in percent. None stands for a figure that the paper lacks, or that ``auto`` has no history for."""

    experiment: str
    data: str
    paper: float | None
    ours: float
    auto: float | None = None
    comparable: bool = True
    """False where the paper measured other data, so that its figure is only a guide."""

    @property
    def gap(self) -> float | None:
        """How far ours is above the paper's, as a share of that."""
        return self.ours / self.paper - 1 if self.paper and self.comparable else None


def markdown(rows: Iterable[Row]) -> Iterator[str]:
    """A line at a time, so that a row shows as soon as it is measured."""
    yield "| Experiment | Data | Paper | Ours | `auto` | Ours against the paper |"
    yield "| --- | --- | ---: | ---: | ---: | ---: |"
    for row in rows:
        figures = " | ".join("" if figure is None else f"{figure:.2f}" for figure in (row.paper, row.ours, row.auto))
        gap = "other data" if row.paper and not row.comparable else "" if row.gap is None else f"{row.gap:+z.0%}"
        yield f"| {row.experiment} | {row.data} | {figures} | {gap} |"
