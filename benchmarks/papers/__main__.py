"""Reruns the papers' experiments, and times every method. Prints Markdown tables; errors are in percent."""

from importlib import import_module

from benchmarks.cases import data_parser
from benchmarks.papers.bench import Bench
from benchmarks.papers.table import markdown
from benchmarks.papers.timing import timing_table

PAPERS = ("abdel-aal", "park", "rajagopalan", "neuro-fuzzy", "koch")
"""Each is a module here, with a ``TITLE`` and ``rows(bench)``."""
PARTS = (*PAPERS, "timing")


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("parts", nargs="*", metavar="paper", help=f"any of {', '.join(PARTS)}; default: all")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no paper {min(unknown)!r}; use any of {', '.join(PARTS)}")
    bench = Bench(arguments.data)
    for part in arguments.parts or PARTS:
        if part in PAPERS:
            paper = import_module(f"benchmarks.papers.{part.replace('-', '_')}")
            title, lines = paper.TITLE, markdown(paper.rows(bench))
        else:
            title, lines = "Time on five hourly years", timing_table(bench)
        print(f"\n### {title}\n")
        for line in lines:
            print(line, flush=True)


if __name__ == "__main__":
    main()
