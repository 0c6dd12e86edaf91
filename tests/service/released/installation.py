"""An installation as release 35fd86f left it, with synthetic load, and the replies that it gave.

The files in ``v1`` are final. ``write_installation`` says how they were made.
"""

import gzip
import json
from pathlib import Path

FOLDER = Path(__file__).parent / "v1"
DATA = FOLDER / "data.tar.gz"
BACKUP = FOLDER / "backup.zip"
REPLIES = FOLDER / "replies.json.gz"
NOW = "2025-03-05T09:30:00-05:00"
"""When the replies were given."""


def recorded():
    """``keys`` has each key by its name. ``stored`` and ``computed`` have the replies by path."""
    return json.loads(gzip.decompress(REPLIES.read_bytes()))


def reply_to(client, path):
    reply = client.get(path)
    assert reply.status_code == 200, (path, reply.text[:1000])
    return reply.json if reply.is_json else reply.text
