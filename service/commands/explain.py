"""``clearload explain``."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from service.commands import options
from service.commands.terminal import Failure, deliver, json_text

if TYPE_CHECKING:
    from service.commands.remote import Remote

_SUFFIXES = {".json": "json", ".dot": "dot", ".gv": "dot"}


@click.command()
@click.option("--series", metavar="ID", help="The series in the service.")
@click.option("--model", metavar="ID|METHOD", help="A method means its newest model.  [default: the active one]")
@click.option("--product", help="Only the parts that serve this product.")
@click.option("--hour", type=click.IntRange(0, 23), help="Only the parts for this local hour.")
@click.option("--month", type=click.IntRange(1, 12), help="Only the parts for this month.")
@click.option("--format", "form", type=click.Choice(("text", "json", "dot")), help="dot is for Graphviz to draw.")
@click.option("--output", "-o", type=options.OutputPath(), help="Write to this file; its ending picks the format.")
@options.json_option
@options.service_options
def explain(series: str | None, model: str | None, form: str | None, output: Path | None, **flags: Any) -> None:
    """Show a model's equations, rules or drivers.

    For the reasons behind one forecast, use `clearload forecast --explain`.
    """
    from service.commands.remote import Remote, path_of

    if not (series or model):
        raise click.UsageError("Give --series, or a model's id with --model.")
    form = options.chosen_format(form, flags["as_json"], output, _SUFFIXES)
    remote = Remote(flags["url"], flags["key"])
    model_id = _model_id(remote, series, model, flags["product"]) if series else str(model)
    path, query = path_of("models", model_id, "explanation"), options.given(flags, ("product", "hour", "month"))
    text = json_text(remote.json("GET", path, **query)) if form == "json" else remote.text(path, format=form, **query)
    deliver(text, output)


def _model_id(remote: "Remote", series: str, name: str | None, product: str | None) -> str:
    from service.commands.remote import path_of

    if name is None:
        active = remote.json("GET", path_of("series", series))["active_models"]
        found = active.get(product) if product else active.get("next-day") or next(iter(active.values()), None)
        missing = f"active model for {product}" if product else "active model"
    else:
        listed = remote.pages(path_of("series", series, "models"), "models")
        # The service resolves the start of an id, and refuses one that is ambiguous.
        matches = (each for each in listed if each["method"] == name or each["id"].startswith(name))
        found = next((each["id"] if each["method"] == name else name for each in matches), None)
        missing = f"model {name!r}"
    if found is None:
        raise Failure(f"The series {series} has no {missing}. `clearload train` makes one.", "model_not_found")
    return str(found)
