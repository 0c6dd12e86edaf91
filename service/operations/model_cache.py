"""Loaded models, kept in memory. A model never changes, so an entry cannot go stale."""

import threading
from collections import OrderedDict

from forecasting import Model, load_model
from service.storage.artifacts import ArtifactStore
from service.storage.models.models import ModelRecord

MAX_MODELS = 256
MAX_BYTES = 128 * 2**20
"""Of the models' files, in one process."""


class ModelCache:
    def __init__(self, artifacts: ArtifactStore) -> None:
        self._artifacts = artifacts
        self._entries: OrderedDict[str, tuple[Model, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, record: ModelRecord) -> Model:
        with self._lock:
            if record.id in self._entries:
                self._entries.move_to_end(record.id)
                return self._entries[record.id][0]
        content = self._artifacts.read(record.path, record.sha256, "Train again, or activate another model.")
        model = load_model(content)
        with self._lock:
            self._entries[record.id] = model, len(content)
            while len(self._entries) > 1 and self._overfull():
                self._entries.popitem(last=False)
        return model

    def _overfull(self) -> bool:
        return len(self._entries) > MAX_MODELS or sum(size for _, size in self._entries.values()) > MAX_BYTES
