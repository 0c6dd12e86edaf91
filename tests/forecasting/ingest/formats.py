"""Writes made-up readings in the formats that state their own times. Times are seconds since 1970 UTC."""

import io
import json
from datetime import UTC, datetime

from arro3.core import Array, DataType, Table
from arro3.io import write_parquet

HOUR, DAY = 3600, 86400
MARKET_MIDNIGHT = 1_705_240_800
"""15 January 2024 in UTC+10."""


def iso(time, form="%Y-%m-%dT%H:%M:%SZ"):
    return format(datetime.fromtimestamp(time, UTC), form)


def nem12_stream(start, step, values, suffix="E1", unit="kWh", nmi="NMI0000009", quality="A"):
    size = DAY // step
    days = [
        f"300,{iso(start + first * step + 10 * HOUR, '%Y%m%d')},{','.join(map(str, values[first : first + size]))},"
        f"{quality},,,20240301000000,\n"
        for first in range(0, len(values), size)
    ]
    return f"200,{nmi},E1B1,1,{suffix},N1,77,{unit},{step // 60},\n" + "".join(days)


def nem12(*streams):
    return "100,NEM12,202403010000,FROM,TO\n" + "".join(streams) + "900\n"


def espi_channel(number, start, step, values, point=1, **kind):
    """A ReadingType, a MeterReading and an IntervalBlock."""
    kind = {"commodity": 1, "flowDirection": 1, "powerOfTenMultiplier": 0, "uom": 72} | kind
    meter = f"Customer/1/UsagePoint/{point}/MeterReading/{number}"
    readings = "".join(
        f"<e:IntervalReading><e:cost>5</e:cost><e:timePeriod><e:duration>{step}</e:duration>"
        f"<e:start>{start + index * step}</e:start></e:timePeriod><e:value>{value}</e:value></e:IntervalReading>"
        for index, value in enumerate(values)
    )
    fields = "".join(f"<e:{name}>{value}</e:{name}>" for name, value in kind.items())
    return [
        f'<link rel="self" href="ReadingType/{number}"/><content><e:ReadingType>{fields}</e:ReadingType></content>',
        f'<link rel="self" href="{meter}"/><link rel="related" href="{meter}/IntervalBlock"/>'
        f'<link rel="related" href="ReadingType/{number}"/><content><e:MeterReading/></content>',
        f'<link rel="self" href="{meter}/IntervalBlock/1"/><link rel="up" href="{meter}/IntervalBlock"/>'
        f"<content><e:IntervalBlock>{readings}</e:IntervalBlock></content>",
    ]


def green_button(entries):
    body = "".join(f"<entry>{entry}</entry>\n" for entry in entries)
    return f'<feed xmlns="http://www.w3.org/2005/Atom" xmlns:e="http://naesb.org/espi">\n{body}</feed>'


def entsoe_series(start, step, values, curve="A01", area="10YAT"):
    """None is a gap. Curve A03 leaves out each value that repeats the one before."""
    points = "".join(
        f"<Point><position>{index + 1}</position><quantity>{value}</quantity></Point>"
        for index, value in enumerate(values)
        if value is not None and not (curve == "A03" and index and value == values[index - 1])
    )
    first, last = (iso(time, "%Y-%m-%dT%H:%MZ") for time in (start, start + step * len(values)))
    return (
        f"<TimeSeries><outBiddingZone_Domain.mRID>{area}</outBiddingZone_Domain.mRID>"
        f"<quantity_Measure_Unit.name>MAW</quantity_Measure_Unit.name><curveType>{curve}</curveType>"
        f"<Period><timeInterval><start>{first}</start><end>{last}</end></timeInterval>"
        f"<resolution>PT{step // 60}M</resolution>{points}</Period></TimeSeries>"
    )


def entsoe(*series, kind="A65", process="A16"):
    return (
        '<?xml version="1.0" encoding="UTF-8"?><GL_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-6">'
        f"<type>{kind}</type><process.processType>{process}</process.processType>{''.join(series)}</GL_MarketDocument>"
    )


def nws_grid(start, **layers):
    """Each layer is a unit, and pairs of hours and a value."""

    def layer(unit, spans):
        values, time = [], start
        for hours, value in spans:
            length = f"P{hours // 24}DT{hours % 24}H" if hours >= 24 else f"PT{hours}H"
            values.append({"validTime": f"{iso(time, '%Y-%m-%dT%H:%M:%S+00:00')}/{length}", "value": value})
            time += hours * HOUR
        return {"uom": f"wmoUnit:{unit}", "values": values}

    return json.dumps({"type": "Feature", "properties": {name: layer(*each) for name, each in layers.items()}})


def influx(start, step, values, field="power", measurement="MW", windows=False):
    """With ``windows``, as aggregateWindow writes them: each at its end."""
    bounds = f"{iso(start)},{iso(start + step * len(values))}"
    rows = "".join(
        f",,0,{bounds},{iso(start + (index + windows) * step)},{value},{field},{measurement}\r\n"
        for index, value in enumerate(values)
    )
    return (
        "#group,false,false,true,true,false,false,true,true\r\n"
        "#datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,dateTime:RFC3339,double,string,string\r\n"
        f"#default,_result,,,,,,,\r\n,result,table,_start,_stop,_time,_value,_field,_measurement\r\n{rows}\r\n"
    )


def mms(start, step, values):
    rows = "".join(
        f'D,OPERATIONAL_DEMAND,ACTUAL,2,SA1,"{iso(start + index * step + 10 * HOUR, "%Y/%m/%d %H:%M:%S")}",{value}\n'
        for index, value in enumerate(values, 1)
    )
    return (
        "C,NEMP.WORLD,REPORT,AEMO,PUBLIC,2024/03/01,00:00:00\nI,NOTES,TEXT,1,NOTE\nD,NOTES,TEXT,1,none\n"
        f'I,OPERATIONAL_DEMAND,ACTUAL,2,REGIONID,INTERVAL_DATETIME,OPERATIONAL_DEMAND\n{rows}C,"END OF REPORT",9\n'
    )


def parquet(start, step, values, unit="us", zone="UTC", time="time", compression="snappy", **more):
    scale = {"ms": 10**3, "us": 10**6, "ns": 10**9}[unit]
    times = Array([(start + index * step) * scale for index in range(len(values))], DataType.int64())
    columns = {time: times.cast(DataType.timestamp(unit, tz=zone)), "load": Array(values, DataType.float64()), **more}
    write_parquet(Table.from_pydict(columns), stream := io.BytesIO(), compression=compression)
    return stream.getvalue()
