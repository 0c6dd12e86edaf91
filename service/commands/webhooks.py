"""``clearload webhooks``. It goes through the running service, since that holds the list of allowed hosts."""

import itertools
from typing import TYPE_CHECKING, Any

import click

from service.commands import options
from service.commands.terminal import json_text, note, say, show_table

if TYPE_CHECKING:
    from service.commands.remote import Remote

_id_argument = click.argument("webhook_id", metavar="ID")


@click.group()
def webhooks() -> None:
    """Manage the webhooks of a running service."""


@webhooks.command()
@click.argument("receiver", metavar="RECEIVER_URL")
@click.option("--event", "events", multiple=True, help="Such as alert.opened. May be repeated.  [default: all]")
@click.option("--tag", help="Only events of the series with this tag.")
@click.option("--series", multiple=True, metavar="ID", help="Only events of this series. May be repeated.")
@click.option("--description")
@options.service_options
def create(receiver: str, url: str, key: str | None, **fields: Any) -> None:
    """Create a webhook, and print its secret."""
    remote, path = _at(url, key)
    made = remote.json("POST", path, {"url": receiver, **{name: value for name, value in fields.items() if value}})
    note(f"Webhook {made['id']} gets {', '.join(made['events'])}. Give its receiver this secret:")
    say(made["secret"])


@webhooks.command("list")
@options.json_option
@options.service_options
def list_webhooks(url: str, key: str | None, as_json: bool) -> None:
    """List the webhooks, with what each has not delivered."""
    remote, path = _at(url, key)
    found = list(remote.pages(path, "webhooks"))
    if as_json:
        say(json_text(found))
        return
    rows = (
        [
            each["id"],
            each["url"],
            " ".join(each["events"]),
            "yes" if each["enabled"] else "no",
            each["pending"],
            each["failed"],
        ]
        for each in found
    )
    show_table(("Id", "URL", "Events", "Enabled", "Pending", "Failed"), rows, labels=4)


@webhooks.command()
@_id_argument
@click.option("--status", type=click.Choice(("pending", "delivered", "failed")))
@click.option("--limit", type=click.IntRange(1), default=20)
@options.json_option
@options.service_options
def deliveries(webhook_id: str, url: str, key: str | None, status: str | None, limit: int, as_json: bool) -> None:
    """List a webhook's newest messages."""
    remote, path = _at(url, key, webhook_id, "deliveries")
    found = list(itertools.islice(remote.pages(path, "deliveries", status=status), limit))
    if as_json:
        say(json_text(found))
        return
    rows = (
        [
            message["timestamp"],
            message["type"],
            each["status"],
            (each["error"] or {}).get("detail", ""),
            each["attempts"],
        ]
        for each in found
        for message in [each["message"]]
    )
    show_table(("Time", "Type", "Status", "Last error", "Attempts"), rows, labels=4)


@webhooks.command()
@_id_argument
@options.service_options
def test(webhook_id: str, url: str, key: str | None) -> None:
    """Have a test message sent."""
    remote, path = _at(url, key, webhook_id, "test")
    say(f"Queued {remote.json('POST', path)['id']}. `clearload webhooks deliveries {webhook_id}` shows how it went.")


@webhooks.command()
@_id_argument
@options.service_options
def retry(webhook_id: str, url: str, key: str | None) -> None:
    """Enable a webhook, and have its undelivered messages sent now."""
    remote, path = _at(url, key, webhook_id)
    remote.json("PATCH", path, {"enabled": True})
    say(f"Messages to send: {remote.json('POST', f'{path}/retry')['pending']:,}.")


@webhooks.command()
@_id_argument
@options.service_options
def delete(webhook_id: str, url: str, key: str | None) -> None:
    """Delete a webhook and its messages."""
    remote, path = _at(url, key, webhook_id)
    remote.json("DELETE", path)
    say(f"Deleted webhook {webhook_id}.")


def _at(url: str, key: str | None, *segments: str) -> tuple["Remote", str]:
    from service.commands.remote import Remote, path_of

    return Remote(url, key), path_of("webhooks", *segments)
