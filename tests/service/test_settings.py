from dataclasses import fields
from pathlib import Path

import pytest

from service.errors import CannotStart
from service.settings import Settings

KEY = "a-key-that-is-long-enough"
EVERYTHING = {
    "CLEARLOAD_DATA_DIR": "/srv/clearload",
    "CLEARLOAD_DATABASE_URL": "postgres://ems:hunter%40two-hunter@db.example:5433/load?sslmode=require",
    "CLEARLOAD_ARTIFACTS_URL": "s3://models/clearload/",
    "CLEARLOAD_ADMIN_KEY": KEY,
    "CLEARLOAD_HOST": "::1",
    "CLEARLOAD_PORT": "0",
    "CLEARLOAD_ALLOW_UNAUTHENTICATED": "Yes",
    "CLEARLOAD_ALLOWED_HOSTS": "Load.Example., other",
    "CLEARLOAD_TRUSTED_PROXIES": "10.1.2.3/8, ::1",
    "CLEARLOAD_WEB_WORKERS": "3",
    "CLEARLOAD_JOB_WORKERS": "0",
    "CLEARLOAD_MAX_QUEUED_JOBS": "7",
    "CLEARLOAD_LEASE_SECONDS": "30",
    "CLEARLOAD_LOG_FORMAT": "JSON",
    "CLEARLOAD_LOG_LEVEL": "debug",
    "CLEARLOAD_WEATHER_PROVIDERS": "Open-Meteo, met-norway",
    "CLEARLOAD_WEATHER_CONTACT": "control@grid.example",
    "CLEARLOAD_WEATHER_FETCH_MINUTES": "60",
    "CLEARLOAD_WEATHER_HISTORY_DAYS": "0",
    "CLEARLOAD_OPEN_METEO_URL": "http://weather.example:8080/",
    "CLEARLOAD_OPEN_METEO_ARCHIVE_URL": "https://weather.example/archive",
    "CLEARLOAD_OPEN_METEO_KEY": "hunter-three",
    "CLEARLOAD_MET_NORWAY_URL": "https://met.example",
    "CLEARLOAD_ALERT_SILENT_HOURS": "26",
    "CLEARLOAD_ALERT_CHECK_MINUTES": "0",
    "CLEARLOAD_WEBHOOK_HOSTS": "EMS.example, [::1]:8443",
    "CLEARLOAD_EXPORT_URL": "sftp://ems:hunter-four-hunter@files.example/in",
    "CLEARLOAD_KEEP_JOBS_DAYS": "30",
    "CLEARLOAD_KEEP_AUDIT_DAYS": "400",
    "CLEARLOAD_KEEP_WEATHER_FORECASTS_DAYS": "800",
    "CLEARLOAD_KEEP_DELIVERIES_DAYS": "7",
}


def test_with_nothing_set_all_is_kept_in_the_data_folder():
    settings = Settings.from_environment({"CLEARLOAD_DATABASE_URL": " "})
    assert settings.database_name == str(Path.cwd() / "artifacts/clearload.db")
    assert settings.artifacts == str(Path.cwd() / "artifacts")


def test_every_setting_has_a_variable():
    settings = Settings.from_environment(EVERYTHING)
    assert [each.name for each in fields(Settings) if getattr(settings, each.name) == each.default] == []
    assert settings.database.drivername == "postgresql+psycopg"
    assert settings.allowed_hosts == ("load.example", "other")
    assert settings.trusted_proxies == ("10.0.0.0/8", "::1/128")


def test_every_setting_is_documented():
    page = (Path(__file__).parents[2] / "docs/operations.md").read_text()
    assert [name for name in EVERYTHING if f"`{name}`" not in page] == []


@pytest.mark.parametrize("variables", [{}, EVERYTHING])
def test_a_child_process_gets_the_same_settings_whatever_else_it_inherits(variables):
    settings = Settings.from_environment(variables)
    inherited = {"CLEARLOAD_ADMIN_KEY_FILE": "/gone", "CLEARLOAD_PORT": "9", "CLEARLOAD_ARTIFACTS_URL": "/other"}
    assert Settings.from_environment(inherited | settings.environment()) == settings


def test_a_flag_overrides_its_variable():
    settings = Settings.from_environment({"CLEARLOAD_PORT": "1", "CLEARLOAD_HOST": "::1"}, port=0, host=None)
    assert (settings.port, settings.host) == (0, "::1")


def test_secrets_stay_out_of_what_is_shown():
    settings = Settings.from_environment(EVERYTHING)
    assert settings.database_name == "postgresql://db.example:5433/load"
    assert "hunter" not in repr(settings) and KEY not in repr(settings)
    assert settings.secrets == (KEY, "hunter@two-hunter", "hunter-three", "hunter-four-hunter")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PORT", "70000"),
        ("PORT", "٨٠"),
        ("WEB_WORKERS", "0"),
        ("MAX_QUEUED_JOBS", "1e3"),
        ("ALLOW_UNAUTHENTICATED", "maybe"),
        ("LOG_LEVEL", "loud\nlouder"),
        ("TRUSTED_PROXIES", "*"),
        ("ALLOWED_HOSTS", "load.example:8000"),
        ("ADMIN_KEY", "hunter2"),
        ("ADMIN_KEY", "hunter2 with spaces in it"),
        ("DATABASE_URL", "hunter2"),
        ("DATABASE_URL", "mysql://ems:hunter2@db/load"),
        ("DATABASE_URL", "postgresql://ems:a@hunter2@db/load"),
        ("DATABASE_URL", "postgresql://ems:hunter2/load"),
        ("DATABASE_URL", "postgresql://ems:a@hunter2@one,two/load"),
        ("DATABASE_URL", "postgresql://ems:hunter2,two/load"),
        ("DATABASE_URL", "sqlite://"),
        ("ARTIFACTS_URL", "s3://id:hunter2@bucket"),
        ("ARTIFACTS_URL", "ftp://files/models"),
        ("WEATHER_PROVIDERS", "true"),
        ("WEATHER_CONTACT", "a@b.example\nHost: other"),
        ("OPEN_METEO_URL", "https://weather.example/?apikey=hunter2"),
        ("OPEN_METEO_KEY", "hunter2 and more"),
    ],
)
def test_a_bad_value_is_refused_in_one_line_that_holds_no_secret(name, value):
    with pytest.raises(CannotStart, match=f"^CLEARLOAD_{name} must be [^\n]+$") as refusal:
        Settings.from_environment({f"CLEARLOAD_{name}": value})
    assert "hunter2" not in str(refusal.value)


def test_a_secret_may_come_from_a_file(tmp_path):
    path = tmp_path / "key"
    variables = {"CLEARLOAD_ADMIN_KEY_FILE": str(path)}
    with pytest.raises(CannotStart, match="Cannot read"):
        Settings.from_environment(variables)
    path.write_text("\n")
    with pytest.raises(CannotStart, match="empty"):
        Settings.from_environment(variables)
    path.write_text(f"{KEY}\n")
    assert Settings.from_environment(variables).admin_key == KEY
    with pytest.raises(CannotStart, match="not both"):
        Settings.from_environment({**variables, "CLEARLOAD_ADMIN_KEY": KEY})


@pytest.mark.parametrize(("slip", "meant"), [("DATABASE_URI", "DATABASE_URL"), ("ADMINKEY", "ADMIN_KEY")])
def test_a_misspelt_variable_is_refused(slip, meant):
    with pytest.raises(CannotStart, match=f"Did you mean CLEARLOAD_{meant}"):
        Settings.from_environment({f"CLEARLOAD_{slip}": "x"})


def test_the_variables_of_kubernetes_and_of_the_command_line_client_are_ignored():
    names = "PORT", "SERVICE_HOST", "SERVICE_PORT", "PORT_8000_TCP", "DATABASE_PORT", "WORKER_PORT", "URL", "KEY"
    assert Settings.from_environment({f"CLEARLOAD_{name}": "tcp://10.0.0.1:8000" for name in names}).port == 8000


def test_a_database_url_may_list_several_hosts():
    url = "postgres://ems:hunter2,b@one.example,[2001:db8::1]:5433/load?target_session_attrs=any"
    settings = Settings.from_environment({"CLEARLOAD_DATABASE_URL": url})
    assert settings.database_name == "postgresql://one.example:5432,[2001:db8::1]:5433/load"
    assert settings.database.query == {
        "host": "one.example,2001:db8::1",
        "port": "5432,5433",
        "target_session_attrs": "any",
    }
    assert settings.secrets == ("hunter2,b",)
    assert Settings(database_url="postgresql://a,b/load").database.query["target_session_attrs"] == "read-write"
    assert Settings(database_url="postgresql://ems:a,b@db/load").database.host == "db"
