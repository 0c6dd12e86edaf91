import pytest

from service.commands.network_file import read_network
from service.commands.terminal import Failure
from tests.service.commands.test_remote import run
from tests.service.helpers import town_csv

YAML = b"""
defaults: {timezone: Europe/Oslo, country: NO, tags: [feeders]}
stations:
  - {id: oslo, latitude: 59.9, longitude: 10.7}
series:
  - {id: 010, member_of: sub, capacity: 12.5, stations: [oslo]}
  - {id: sub, tags: [], country: null}
"""


def test_yaml_and_csv_say_the_same_and_text_stays_text():
    common = {"timezone": "Europe/Oslo", "unit": "kW"}
    feeder = common | {"id": "010", "country": "NO", "tags": ["feeders"], "capacity": 12.5, "stations": ["oslo"]}
    assert read_network(YAML, {"unit": "kW", "timezone": "UTC"}) == {
        "series": [feeder, common | {"id": "sub", "country": None, "tags": [], "members": ["010"]}],
        "stations": [{"id": "oslo", "timezone": "Europe/Oslo", "latitude": 59.9, "longitude": 10.7}],
    }
    table = "\ufeffid;country;tags;capacity;stations;member_of\r\n010;NO;feeders;12.5;oslo;sub\r\nsub;;;;;\r\n"
    assert read_network(table.encode(), common)["series"] == [feeder, common | {"id": "sub", "members": ["010"]}]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"name,unit\na,MW", "must be id"),
        (b"id,unit\na,MW,extra", "Line 2 has 3 cells"),
        (b"id,capacity\na,nan", "'a': capacity must be a number"),
        (b"id,member_of\na,sub", "does not list"),
        (b"id\n", "no series"),
        (b"id\n\xff", "UTF-8"),
        (b"series: [a", "not valid YAML"),
        (b"series:\n  a: {unit: MW}", "must be a list"),
        (b"series:\n  - {id: a, tags: [[x]]}", "list of names"),
        (b"series: []\nfeeders: []", "no others"),
    ],
)
def test_a_faulty_file_is_refused_with_the_cause(content, words):
    with pytest.raises(Failure) as refusal:
        read_network(content, {})
    assert words in refusal.value.detail


def test_a_network_is_set_up_fed_and_trained(server):
    network = "id,tags\nnet-a,net\nnet-b,net\n"
    for counts in ("2 created, 0 updated, 0 unchanged", "0 created, 0 updated, 2 unchanged"):
        assert counts in run(server.url, "setup", "-", "--timezone", "America/New_York", input=network).stdout
    load = town_csv(columns=("load",)).replace("load", "net-a")
    assert (
        "1,401 inserted, 0 updated, 0 unchanged, in 1 series"
        in run(server.url, "upload", "-", "--wide", input=load).stdout
    )
    trained = run(server.url, "train", "--tag", "net", "--method", "regression", status=1)
    assert "Trained 1 series" in trained.stdout
    assert "net-b: " in trained.stderr
