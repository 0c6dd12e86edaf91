"""Reads load and weather files as their publishers write them: bytes -> table -> times and columns -> readings."""

from forecasting.ingest.limits import MAX_BYTES
from forecasting.ingest.many.reader import BulkUpload, read_bulk_upload
from forecasting.ingest.options import ReadOptions
from forecasting.ingest.reader import read_frame, read_upload
from forecasting.ingest.upload import Interpretation, Upload

__all__ = [
    "MAX_BYTES",
    "BulkUpload",
    "Interpretation",
    "ReadOptions",
    "Upload",
    "read_bulk_upload",
    "read_frame",
    "read_upload",
]
