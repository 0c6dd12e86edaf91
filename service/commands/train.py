"""``clearload train``."""

from collections.abc import Mapping
from typing import Any

import click

from service.commands import options
from service.commands.terminal import json_text, number, say, show_table


@click.command()
@click.option("--series", metavar="ID", help="The series in the service.")
@click.option("--tag", help="Train every series with this tag, in place of --series.")
@click.option("--method", default="auto", help="Such as regression, gmdh or tree.")
@click.option("--param", multiple=True, metavar="NAME=VALUE", help="One of the method's parameters. May be repeated.")
@click.option("--start", metavar="TIME", help="Of the training span.  [default: the first reading]")
@click.option("--end", metavar="TIME", help="Left out of it.  [default: after the last reading]")
@click.option(
    "--activate",
    type=click.Choice(("always", "never", "if-better")),
    help="By default only auto displaces a model of another method.",
)
@options.wait_option
@options.json_option
@options.service_options
def train(
    series: str | None, tag: str | None, param: tuple[str, ...], no_wait: bool, as_json: bool, **flags: Any
) -> None:
    """Train a model in a running service.

    It waits, and prints the model's out-of-sample errors. Ctrl-C cancels the training.
    """
    from service.commands.remote import Remote, path_of
    from service.commands.train_many import train_many

    if (series is None) == (tag is None):
        raise click.UsageError("Give either --series or --tag.")
    remote = Remote(flags["url"], flags["key"])
    body = {**options.given(flags, ("method", "start", "end", "activate")), "params": options.parsed_params(param)}
    if series is None:
        train_many(remote, {"tag": tag, **body}, wait=not no_wait, as_json=as_json)
        return
    job = remote.json("POST", path_of("series", series, "models"), body)
    if no_wait:
        say(json_text(job) if as_json else job["id"])
        return
    result = remote.wait(job, f"Training {flags['method']}")
    model = remote.json("GET", path_of("models", result["model_id"]))
    if as_json:
        say(json_text({**result, "model": model}))
    else:
        _show(result, model)


def _show(result: Mapping[str, Any], model: Mapping[str, Any]) -> None:
    say(f"Trained {model['method']} model {model['id']} on {model['start']} to {model['end']}.\n\n")
    rows = (
        [product, *(number(score[name]) for name in ("mape", "mae", "rmse", "bias")), f"{score['count']:,}"]
        for product, score in model["scores"].items()
    )
    show_table(("Out of sample", "MAPE %", "MAE", "RMSE", "Bias", "Points"), rows)
    say()
    if weather := model.get("weather"):
        _show_weather(weather)
    if borrowing := model.get("borrowing"):
        _show_borrowing(borrowing)
    for comparison in result.get("comparisons", ()):
        say(comparison["detail"])
    say(f"Active for {', '.join(result['activated'])}." if result["activated"] else "Not activated.")


def _show_borrowing(borrowing: Mapping[str, Any]) -> None:
    say(f"The series' own history has {borrowing['own_weight']:.0%} of the weight.")
    for lender in borrowing["lenders"]:
        say(f"It borrows {lender['weight']:.0%} from {lender['series']}.")
    for name, reason in borrowing["left_out"].items():
        say(f"It borrows nothing from {name}: {reason}.")


def _show_weather(weather: Mapping[str, Any]) -> None:
    say(f"It uses {', '.join(weather['variables']) or 'no weather'}.")
    for name, reason in weather["left_out"].items():
        say(f"It leaves out {name}. {reason}")
    if weather["stations"].keys() - {"(own)"}:
        ranked = sorted(weather["stations"].items(), key=lambda station: -station[1])
        say(f"Stations: {', '.join(f'{name} {weight:.0%}' for name, weight in ranked)}.")
