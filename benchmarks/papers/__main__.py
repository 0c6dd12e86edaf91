"""Reruns the papers' experiments: ``python -m benchmarks.papers DATA_FOLDER [paper ...]``."""

from importlib import import_module
from pathlib import Path

import click

from benchmarks.papers.bench import Bench
from benchmarks.papers.table import markdown
from benchmarks.papers.timing import timing_table

PAPERS = ("abdel-aal", "park", "blacksburg", "neuro-fuzzy", "koch")
"""Each is a module here, with a ``TITLE`` and ``rows(bench)``."""
TIMING = "timing"


@click.command()
@click.argument("data_folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("parts", nargs=-1, type=click.Choice([*PAPERS, TIMING]))
def main(data_folder: Path, parts: tuple[str, ...]) -> None:
    """Prints a Markdown table for each paper, and one of each method's times. Errors are in percent."""
    bench = Bench(data_folder)
    for part in parts or (*PAPERS, TIMING):
        if part == TIMING:
            title, lines = "Time on five hourly years", timing_table(bench)
        else:
            paper = import_module(f"benchmarks.papers.{part.replace('-', '_')}")
            title, lines = paper.TITLE, markdown(paper.rows(bench))
        click.echo(f"\n### {title}\n")
        for line in lines:
            click.echo(line)


if __name__ == "__main__":
    main()
