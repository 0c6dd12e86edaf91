from marshmallow import Schema, fields

from service.api.schemas.common import (
    Moment,
    Reply,
    Text,
    WarningSchema,
    about,
    by_name,
    choice,
    count,
    many,
    number,
    text,
    time,
    whole,
)
from service.api.schemas.observations import ObservationSchema, WeatherRowSchema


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


class InterpretationSchema(Reply):
    """How a file was read. A field is null where the question did not arise."""

    format = text("Such as csv, json or xlsx.", "csv")
    compression = text("gzip or zip.", allow_none=True)
    encoding = text(example="utf-8", allow_none=True)
    delimiter = text(example=",", allow_none=True)
    sheet = text(allow_none=True)
    header_row = count(example=1, allow_none=True)
    layout = text("`long` has a row for each time, and `wide` a row for each day.", "long")
    publisher = text("Whose standing conventions were applied.", allow_none=True)
    rows = count("Of data, after any filter.", 8760)
    timestamp_columns = many(fields.String(), example=["timestamp"])
    columns = by_name(fields.String(), "The file's column for each variable.", {"load": "Demand (MW)"})
    units = by_name(fields.String(), "Each variable's unit in the file, before conversion.", {"load": "MW"})
    unused_columns = many(fields.String())
    filter = many(fields.String())
    timezone = text("The file's clock. Null if every time gave its own offset.", allow_none=True)
    label = text("Which end of its interval a time names: `start` or `end`.", "start")
    date_order = text("dmy, mdy or ymd.", allow_none=True)
    decimal = text("The decimal mark.", ".", allow_none=True)
    interval_minutes = number("What most rows cover.", 60, allow_none=True)
    cumulative = fields.Boolean(allow_none=True, metadata=about("Whether the load column is a meter's register."))


class ReceiptSchema(ChangesSchema):
    dry_run = fields.Boolean(required=True, metadata=about("If true, the counts say what would happen.", False))
    interpretation = fields.Nested(InterpretationSchema, required=True)
    warnings = many(WarningSchema)
    preview = many(ObservationSchema, "On a dry run, the first rows as they would be stored.", required=False)


class IssueChangesSchema(ChangesSchema):
    issued_at = time()


class ObservationReceiptSchema(ReceiptSchema):
    weather_forecast = fields.Nested(IssueChangesSchema, metadata=about("Where weather in the future went."))


class WeatherReceiptSchema(ReceiptSchema):
    issued_at = time("Of the newest run in the file. Null if the file held no weather.", allow_none=True)
    runs = count("Weather forecast runs in the file. The counts of timestamps add up over them.", 1)


class PreviewQuery(ObservationUploadQuery):
    class Meta:
        exclude = ("dry_run",)

    series_timezone = Text(required=True, metadata=about("The `timezone` that the series will have.", "Europe/Paris"))


class FittingSettingsSchema(Reply):
    timezone = text(example="Europe/Paris")
    resolution_minutes = count("The finest that the load fits.", 30)
    unit = text("The file's, or MW if it names none.", "kW")
    temperature_unit = choice(("C", "F"), "The file's. If it names none, F where it is too warm for C.", required=True)


class PreviewSchema(Reply):
    settings = fields.Nested(FittingSettingsSchema, required=True, metadata=about("To create the series with."))
    interpretation = fields.Nested(InterpretationSchema, required=True)
    warnings = many(WarningSchema)
    preview = many(ObservationSchema, "The first rows, as they would be stored under those settings.")


class ObservationUploadSchema(Schema):
    observations = many(ObservationSchema, "An input, or in a file of many series a series' load, goes by its name.")


class WeatherUploadSchema(Schema):
    observations = many(WeatherRowSchema, "An input goes by its name.")


class WhatIfSchema(Schema):
    observations = many(ObservationSchema, "The weather to assume, and any inputs by their names.", required=False)
    temperature_offset = number("Degrees, in the series' unit, to add from `as_of` on.", -3, required=False)
