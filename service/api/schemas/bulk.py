from marshmallow import fields

from service.api.schemas.common import Reply, WarningSchema, about, by_name, many
from service.api.schemas.uploads import ChangesSchema, ObservationUploadQuery


class BulkUploadQuery(ObservationUploadQuery):
    series_column = fields.String(metadata=about("The column that names each row's series."))


class BulkReceiptSchema(Reply):
    series = by_name(fields.Nested(ChangesSchema), "The counts of each series in the file.")
    dry_run = fields.Boolean(required=True, metadata=about("If true, the counts say what would happen.", False))
    interpretation = by_name(None, "How the file was read.", {"format": "csv", "label": "start"})
    warnings = many(WarningSchema, "Each names the series that it is about.")
