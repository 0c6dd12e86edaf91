"""Loaded models, kept in memory. A model never changes, so an entry cannot go stale."""

import threading
from collections import OrderedDict
from collections.abc import Mapping
from weakref import WeakValueDictionary

from forecasting import Model, load_model, load_total
from forecasting.totals.model import TotalModel
from service.errors import Conflict
from service.storage.artifacts import ArtifactStore
from service.storage.models.lent_files import LentFile
from service.storage.models.models import ModelRecord

MAX_MODELS = 192
MAX_BYTES = 96 * 2**20
"""Of the models' files, in one process. Both limits were set from the memory of a network of 10,000 feeders."""
_REMEDY = "Train again, or activate another model."


class ModelCache:
    def __init__(self, artifacts: ArtifactStore) -> None:
        self._artifacts = artifacts
        self._entries: OrderedDict[str, tuple[Model | TotalModel, int]] = OrderedDict()
        self._lenders: WeakValueDictionary[str, Model] = WeakValueDictionary()
        """So that a lender is in memory once, even if its entry is dropped while borrowers hold it."""
        self._lock = threading.Lock()

    def get(self, record: ModelRecord) -> Model:
        if record.reconciliation is not None:
            raise Conflict(
                f"Model {record.id} is that of a total, and is of no use without its members.", code="members_changed"
            )
        if found := self._cached(record.id):
            return found
        lenders = {name: self._lender(file) for name, file in record.lent_files.items()}
        return self._load(record.id, record.path, record.sha256, lenders)

    def get_total(self, record: ModelRecord) -> TotalModel:
        if isinstance(found := self._entry(record.id), TotalModel):
            return found
        content = self._artifacts.read(record.path, record.sha256, _REMEDY)
        self._keep(record.id, model := load_total(content), len(content))
        return model

    def get_any(self, record: ModelRecord) -> Model | TotalModel:
        return self.get(record) if record.reconciliation is None else self.get_total(record)

    def _lender(self, file: LentFile) -> Model:
        model = self._cached(file.lender_id) or self._load(file.lender_id, file.path, file.sha256, {})
        with self._lock:
            return self._lenders.setdefault(file.lender_id, model)

    def _cached(self, model_id: str) -> Model | None:
        return found if isinstance(found := self._entry(model_id), Model) else None

    def _entry(self, model_id: str) -> Model | TotalModel | None:
        with self._lock:
            if model_id not in self._entries:
                return self._lenders.get(model_id)
            self._entries.move_to_end(model_id)
            return self._entries[model_id][0]

    def _load(self, model_id: str, path: str, sha256: str, lenders: Mapping[str, Model]) -> Model:
        content = self._artifacts.read(path, sha256, _REMEDY)
        self._keep(model_id, model := load_model(content, lenders), len(content))
        return model

    def _keep(self, model_id: str, model: Model | TotalModel, size: int) -> None:
        with self._lock:
            self._entries[model_id] = model, size
            while len(self._entries) > 1 and self._overfull():
                self._entries.popitem(last=False)

    def _overfull(self) -> bool:
        return len(self._entries) > MAX_MODELS or sum(size for _, size in self._entries.values()) > MAX_BYTES
