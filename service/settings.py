"""How one installation is set up."""

from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import URL


@dataclass(frozen=True)
class Settings:
    data_dir: Path

    @property
    def database_url(self) -> URL:
        return URL.create("sqlite", database=str(self.data_dir / "clearload.db"))

    @property
    def artifacts_url(self) -> str:
        return str(self.data_dir)

    @property
    def queue_path(self) -> Path:
        return self.data_dir / "queue.db"
