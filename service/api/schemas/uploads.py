from marshmallow import Schema, fields

from service.api.schemas.common import Moment, Reply, WarningSchema, about, by_name, choice, count, many, time, whole
from service.api.schemas.observations import ObservationSchema


class UploadQuery(Schema):
    """Needed only where the file does not settle the matter."""

    timestamp_column = fields.String(metadata=about("The column that holds the time."))
    temperature_column = fields.String(metadata=about("The column that holds the temperature."))
    humidity_column = fields.String(metadata=about("The column that holds the relative humidity."))
    wind_speed_column = fields.String(metadata=about("The column that holds the wind speed."))
    irradiance_column = fields.String(metadata=about("The column that holds the global irradiance."))
    cloud_cover_column = fields.String(metadata=about("The column that holds the cloud cover."))
    label = choice(("start", "end"), "Which end of its interval a time names.")
    timezone = fields.String(metadata=about("Of the file's clock. Default: the series'."))
    date_order = choice(("dmy", "mdy", "ymd"))
    decimal = choice((".", ","), "The decimal mark.")
    interval_minutes = whole(1, 1440, "What one row covers. Default: the rows' spacing, or the series' resolution.")
    encoding = fields.String(metadata=about("Such as cp1252."))
    temperature_unit = fields.String(
        metadata=about("C, F, K, or 0.1C for tenths. Default: the file's, else the series'.")
    )
    sheet = fields.String(metadata=about("The sheet of a workbook."))
    filter = fields.List(
        fields.String(),
        metadata=about("COLUMN=VALUE keeps only those rows. Repeated for one column, it adds up their load."),
    )
    dry_run = fields.Boolean(load_default=False, metadata=about("Show how the file is read, and store nothing."))


class ObservationUploadQuery(UploadQuery):
    load_column = fields.List(fields.String(), metadata=about("The column that holds the load. Several are added up."))
    cumulative = fields.Boolean(
        metadata=about("True if the load column is a meter's register, and false if it only looks like one.")
    )
    resample = fields.Boolean(
        metadata=about("Spread readings of up to an hour evenly over the intervals that they overlap.")
    )
    load_unit = fields.String(
        metadata=about("Of the file, such as kW or MWh. Default: the header's, else the series'.")
    )


class WeatherUploadQuery(UploadQuery):
    issued_at = Moment(metadata=about("When it was issued. Default: the file's issued_at column, else now."))


class ChangesSchema(Reply):
    inserted = count("Timestamps for which nothing was stored.", 24)
    updated = count("Timestamps at which a value was changed or added.", 0)
    unchanged = count("Timestamps whose values were all stored already.", 0)


class ReceiptSchema(ChangesSchema):
    dry_run = fields.Boolean(required=True, metadata=about("If true, the counts say what would happen.", False))
    interpretation = by_name(
        None,
        "How the file was read: its format, columns, units, clock and unused columns.",
        {"format": "csv", "columns": {"load": "Demand (MW)"}, "label": "start", "interval_minutes": 60},
    )
    warnings = many(WarningSchema)
    preview = many(ObservationSchema, "On a dry run, the first rows as they would be stored.", required=False)


class IssueChangesSchema(ChangesSchema):
    issued_at = time()


class ObservationReceiptSchema(ReceiptSchema):
    weather_forecast = fields.Nested(IssueChangesSchema, metadata=about("Where weather in the future went."))


class WeatherReceiptSchema(ReceiptSchema):
    issued_at = time("Of the newest run in the file. Null if the file held no weather.", allow_none=True)
    runs = count("Weather forecast runs in the file. The counts of timestamps add up over them.", 1)
