"""``clearload keys``. It works on the database itself, so it needs no key and no running service."""

import json
from datetime import UTC, datetime
from pathlib import Path

import click

from service.commands.setup import data_dir_option, installation
from service.operations.access.callers import ROLES


@click.group("keys")
def group() -> None:
    """Manage API keys. The first key closes the service for good."""


@group.command()
@click.argument("name")
@click.option("--role", type=click.Choice(ROLES), default="read", help="Each may do all that those before it may.")
@click.option("--series", multiple=True, metavar="ID", help="Limit the key to this series. May be repeated.")
@data_dir_option
def create(name: str, role: str, series: tuple[str, ...], data_dir: Path | None) -> None:
    """Make a key and print it, this once.

    NAME stands for it in the audit log.
    """
    from service.operations.access import keys

    with installation(data_dir) as context:
        key = keys.create(context, name, role, series or None)
    click.echo(
        f"Created {name} ({role}, {', '.join(series) or 'all series'}) in {context.settings.database_name}. "
        "It is stored hashed, so copy it now:",
        err=True,
    )
    click.echo(key)


@group.command("list")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for a program.")
@data_dir_option
def list_keys(as_json: bool, data_dir: Path | None) -> None:
    """Show each stored key's name, role and series."""
    from service.operations.access import keys

    with installation(data_dir) as context:
        records = keys.listed(context)
    if as_json:
        listed = [
            {
                "name": each.name,
                "role": each.role,
                "series": each.series,
                "created_at": _text(each.created_at),
                "revoked_at": _text(each.revoked_at),
            }
            for each in records
        ]
        click.echo(json.dumps({"keys": listed}, indent=2))
    elif not records:
        click.echo(f"No key is stored in {context.settings.database_name}.")
    else:
        width = max(len("NAME"), *(len(each.name) for each in records))
        line = f"{{:{width}}}  {{:5}}  {{:25}}  {{:25}}  {{}}".format
        click.echo(line("NAME", "ROLE", "CREATED", "REVOKED", "SERIES"))
        for each in records:
            series = ",".join(each.series or ["(all)"])
            click.echo(line(each.name, each.role, _text(each.created_at), _text(each.revoked_at) or "-", series))


@group.command()
@click.argument("name")
@data_dir_option
def revoke(name: str, data_dir: Path | None) -> None:
    """End a key, at once and on every replica."""
    from service.operations.access import keys

    with installation(data_dir) as context:
        keys.revoke(context, name)
        none_left = all(each.revoked_at is not None for each in keys.listed(context))
    click.echo(f"Revoked {name}.")
    if none_left and not context.settings.admin_key:
        click.echo("No stored key is left. The service stays closed; `clearload keys create` makes another.", err=True)


def _text(time: int | None) -> str | None:
    return None if time is None else datetime.fromtimestamp(time, UTC).isoformat()


COMMANDS = (group,)
