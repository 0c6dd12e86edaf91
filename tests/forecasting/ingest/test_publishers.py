"""Publishers' layouts, with made-up values. Each file starts with 100 MW at 00:00 on its clock on 4 July 2024."""

import json

import pytest

from tests.forecasting.ingest.files import lines, loads, read, refusal, series, stored

LAYOUTS = {
    "AEMO": ("03 14:00", 30, "REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE\nSA1,2024/07/04 00:30:00,100,90,TRADE"),
    "CAISO": (
        "04 07:00",
        60,
        "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,LOAD_TYPE,OPR_DT,OPR_HR,OPR_INTERVAL,MARKET_RUN_ID,TAC_AREA_NAME,"
        "LABEL,POS,MW,GROUP\n2024-07-04T07:00:00-00:00,2024-07-04T08:00:00-00:00,0,2024-07-04,1,0,ACTUAL,PGE-TAC,"
        "Total Actual Hourly Integrated Load,3.8,100,1",
    ),
    "EIA bulk": (
        "04 04:00",
        60,
        "Balancing Authority,Data Date,Hour Number,Local Time at End of Hour,UTC Time at End of Hour,"
        "Demand Forecast (MW),Demand (MW),Net Generation (MW),Demand (MW) (Adjusted)\n"
        'PJM,07/04/2024,1,07/04/2024 1:00:00 AM,07/04/2024 5:00:00 AM,"1,010",100,90,101',
    ),
    "EIA API": (
        "04 04:00",
        60,
        '{"response": {"data": [{"period": "2024-07-04T05", "respondent": "PJM", "type-name": "Demand", '
        '"value": "100", "value-units": "megawatthours"}]}}',
    ),
    "Elexon": (
        "03 23:00",
        30,
        "publishTime,startTime,settlementDate,settlementPeriod,initialDemandOutturn,"
        "initialTransmissionSystemDemandOutturn\n2024-07-03T23:30:00Z,2024-07-03T23:00:00Z,2024-07-04,1,100,110",
    ),
    "Elia": (
        "03 22:00",
        15,
        "Datetime;Resolution code;Total Load;Most recent forecast;Most recent P10;Day-ahead 6PM forecast\n"
        "2024-07-04T00:00:00+02:00;PT15M;100.0;101.5;99.5;102.5",
    ),
    "Energinet": (
        "03 22:00",
        60,
        "HourUTC;HourDK;PriceArea;GrossConsumptionMWh\n2024-07-03 22:00;2024-07-04 00:00;DK1;100,0",
    ),
    "ENTSO-E": (
        "03 22:00",
        15,
        '"MTU (CET/CEST)","Area","Actual Total Load (MW)","Day-ahead Total Load Forecast (MW)"\n'
        '"04/07/2024 00:00:00 - 04/07/2024 00:15:00","BZN|NL","100.00","101.00"',
    ),
    "ENTSO-E, older": (
        "03 22:00",
        60,
        '"Time (CET)","Day-ahead Total Load Forecast [MW] - BZN|AT","Actual Total Load [MW] - BZN|AT"\n'
        '"04.07.2024 00:00 - 04.07.2024 01:00","101","100"',
    ),
    "ERCOT": ("04 05:00", 60, "OperDay,HourEnding,COAST,EAST,WEST,TOTAL,DSTFlag\n07/04/2024,01:00,50,30,20,100,N"),
    "Fingrid": (
        "03 21:00",
        15,
        '"startTime";"endTime";"Electricity consumption in Finland"\n'
        '"2024-07-03T21:00:00.000Z";"2024-07-03T21:15:00.000Z";100',
    ),
    "Green Button": (
        "04 00:00",
        15,
        'Name,SAMPLE\nAddress,"1 MAIN ST, TOWN"\nAccount Number,0000\nService,Service 1\n\n'
        "TYPE,DATE,START TIME,END TIME,IMPORT (kWh),EXPORT (kWh),COST,NOTES\n"
        "Electric usage,2024-07-04,00:00,00:14,25000,0,$0.15",
    ),
    "IESO": (
        "04 05:00",
        60,
        "\\\\Hourly Demand Report,,,\nDate,Hour,Market Demand,Ontario Demand\n2024-07-04,1,110,100",
    ),
    "MISO": (
        "04 05:00",
        60,
        "MarketDay,HourEnding,LoadResource Zone,MTLF (MWh),ActualLoad (MWh)\n07/04/2024,1,LRZ1,101,100",
    ),
    "NESO": ("03 23:00", 30, "SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND,TSD,ENGLAND_WALES_DEMAND\n04-JUL-2024,1,100,110,90"),
    "NYISO": (
        "04 04:00",
        60,
        '"Time Stamp","Time Zone","Name","PTID","Load"\n"07/04/2024 00:00:00","EDT","WEST",61752,100',
    ),
    "PI historian": ("04 00:00", 60, "Tag,Timestamp,Value,Status\nSUB1.MW,04-Jul-24 00:00:00,100,Good"),
    "PJM": (
        "04 04:00",
        60,
        "datetime_beginning_utc,datetime_beginning_ept,zone,load_area,mw,is_verified\n"
        "7/4/2024 4:00:00 AM,7/4/2024 12:00:00 AM,AE,AECO,100,True",
    ),
    "REE": ("03 22:00", 60, "id;name;geoid;geoname;value;datetime\n1293;Demanda real;;;100;2024-07-04T00:00:00+02:00"),
    "RTE": (
        "03 22:00",
        15,
        "Périmètre\tNature\tDate\tHeures\tConsommation\tPrévision J\nFrance\tx\t2024-07-04\t00:00\t100\t99\t",
    ),
    "SMARD": (
        "03 22:00",
        15,
        "Start date;End date;grid load [MWh] Original resolutions;Grid load incl. hydro pumped storage [MWh] Original "
        "resolutions;Residual load [MWh] Original resolutions\n"
        "Jul 4, 2024 12:00 AM;Jul 4, 2024 12:15 AM;25.00;26.00;9.00",
    ),
    "Terna": (
        "03 22:00",
        15,
        "Date,Total Load [MW],Forecast Total Load [MW],Bidding Zone\n04/07/2024 00:00:00,100,99,Italy",
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_publishers_file_needs_no_hint(name):
    start, minutes, body = LAYOUTS[name]
    assert loads(body, "UTC", minutes) == {f"2024-07-{start}": 100}


def test_the_sender_outranks_the_publisher():
    upload = read(LAYOUTS["IESO"][2], timezone="America/Toronto", load_column="Market Demand")
    assert (stored(upload), upload.interpretation.publisher) == ({"2024-07-04 04:00": 110}, "IESO")


def test_an_invented_hour_that_averages_its_neighbours_gives_way_to_the_real_one():
    rows = [f"2024-03-10,{hour},1,{load},50" for hour, load in enumerate([100, 95, 90, 88], 1)]
    upload = read(lines("Date,Hr_End,DA_Demand,RT_Demand,Dry_Bulb", rows))
    assert stored(upload) == series("2024-03-10 05:00", [100, 90, 88])
    assert set(stored(upload, "temperature").values()) == {10}


def test_open_meteo_keeps_the_one_offset_that_it_states():
    csv = "latitude,utc_offset_seconds,timezone\n52.5,7200,Europe/Berlin\n\n"
    csv += "time,temperature_2m (°F)\n2024-01-15T02:00,50\n"
    document = {
        "utc_offset_seconds": 7200,
        "timezone": "Europe/Berlin",
        "hourly_units": {"time": "iso8601", "temperature_2m": "°F"},
        "hourly": {"time": ["2024-01-15T02:00"], "temperature_2m": [50]},
    }
    for body in (csv, json.dumps(document)):
        assert stored(read(body, "Europe/Berlin"), "temperature") == {"2024-01-15 00:00": 10}


@pytest.mark.parametrize(
    "headings",
    [
        [f"h{hour}" for hour in range(1, 25)],
        [f"HE {hour:02d}" for hour in range(1, 25)],
        [f"Hour {hour} (MW)" for hour in range(24)],
        [str(hour) for hour in range(1, 25)],
        [f"{hour:02d}:00" for hour in range(24)],
        [f"{hour}:00" for hour in range(1, 25)],
        [f"{hour % 24}:00" for hour in range(1, 25)],
        [f"{hour:02d}:00-{hour + 1:02d}:00" for hour in range(24)],
        [f"{hour % 12 or 12} {'AP'[hour // 12]}M" for hour in range(24)],
        [f"{hour:02d}00" for hour in range(1, 25)],
    ],
)
def test_a_row_for_each_day_is_unfolded(headings):
    rows = [",".join([f"2024-01-{15 + day}", *map(str, range(24 * day, 24 * day + 24)), "999"]) for day in (0, 1)]
    upload = read(lines(",".join(["Date", *headings, "Total"]), rows))
    assert stored(upload) == series("2024-01-15", range(48))
    assert (upload.interpretation.layout, upload.interpretation.unused_columns) == ("wide", ("Total",))


def test_spare_columns_hold_the_repeated_hour_on_its_day_only():
    header = ",".join(["dd,mm,yyyy", *(f"{hour}:00" for hour in range(1, 25)), "3:00*"])
    rows = [[26, 10, 2024, *range(1, 25), 0], [27, 10, 2024, 25, 26, 27, *range(29, 50), 28]]
    body = lines(header, (",".join(map(str, row)) for row in rows))
    assert loads(body, "Europe/Brussels") == series("2024-10-25 22:00", range(1, 50))


def test_a_wide_table_of_weather_is_not_taken_for_load():
    body = lines("station_id,date," + ",".join(f"h{hour}" for hour in range(1, 25)), ["1,2024-01-15" + ",50" * 24])
    assert "temperature_unit" in refusal("ambiguous_column", body)
    assert stored(read(body, temperature_unit="F"), "temperature") == series("2024-01-15", [10] * 24)
