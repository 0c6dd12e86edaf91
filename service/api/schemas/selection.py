from marshmallow import Schema, fields, validate

from service.api.schemas.common import Repeated, Text, about

_TAG = about("Selects the series that have this tag.", "feeders")


class SelectionSchema(Schema):
    tag = Text(metadata=_TAG)
    series = fields.List(
        Text(validate=validate.Length(max=100)),
        validate=validate.Length(min=1),
        metadata=about("Their ids, in place of `tag`.", ["north", "south"]),
    )


class SelectionQuery(Schema):
    tag = Text(metadata=_TAG)
    series = Repeated(Text(), validate=validate.Length(min=1), metadata=about("Their ids, in place of `tag`."))
