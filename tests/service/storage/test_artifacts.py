import contextlib
import os
import shutil
from dataclasses import replace

import fsspec
import pytest
from click.testing import CliRunner

from service.cli import main
from service.errors import CannotStart, Conflict
from service.operations.context import Context
from service.processes.startup import prepare_data
from service.storage.artifacts import MARKER, ArtifactStore
from service.storage.delivery import export_folder
from tests.service.helpers import SETTINGS, Client, town_csv
from tests.service.live import serving
from tests.service.postgres import free_port


def aim_at(patch, port):
    """S3 clients in this process and its children then know no other endpoint, and no real credentials."""
    for name in [name for name in os.environ if name.startswith(("AWS_", "FSSPEC_"))]:
        patch.delenv(name)
    variables = {
        "AWS_ENDPOINT_URL": f"http://127.0.0.1:{port}",
        "AWS_ACCESS_KEY_ID": "dummy",
        "AWS_SECRET_ACCESS_KEY": "dummy",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_CONFIG_FILE": os.devnull,
        "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
        "NO_PROXY": "127.0.0.1",
    }
    for name, value in variables.items():
        patch.setenv(name, value)


@pytest.fixture(scope="module")
def bucket():
    import s3fs
    from moto.server import ThreadedMotoServer

    with pytest.MonkeyPatch.context() as patch, contextlib.ExitStack() as cleanup:
        aim_at(patch, port := free_port())
        moto = ThreadedMotoServer("127.0.0.1", port, verbose=False)
        moto.start()
        cleanup.callback(moto.stop)
        s3fs.S3FileSystem(skip_instance_cache=True).mkdir("models")
        yield "s3://models"


@pytest.fixture(params=["folder", "s3"])
def url(request, tmp_path):
    # The brackets would be a pattern to a library that expands them.
    return (
        str(tmp_path / "a [b]") if request.param == "folder" else f"{request.getfixturevalue('bucket')}/{tmp_path.name}"
    )


@pytest.fixture
def store(url):
    store = ArtifactStore(url)
    store.prepare()
    return store


def refusal(store, path, sha256):
    with pytest.raises(Conflict, match="Train again") as raised:
        store.read(path, sha256, "Train again.")
    return raised.value.code


def test_one_replica_sees_at_once_what_another_writes_and_deletes(store, url):
    other = ArtifactStore(url)
    assert refusal(other, "series/1/models/a", "") == "missing_artifact"
    sums = {path: store.write(path, path.encode()) for path in ("series/1/models/a", "series/1/b", "series/12/c")}
    assert other.read("series/1/models/a", sums["series/1/models/a"], "") == b"series/1/models/a"
    for path in ("series/1/b", "series/1", "series/404"):
        store.delete(path)
    assert refusal(other, "series/1/models/a", sums["series/1/models/a"]) == "missing_artifact"
    assert other.read("series/12/c", sums["series/12/c"], "") == b"series/12/c"


def test_a_file_that_was_altered_is_never_handed_out(store):
    sha256 = store.write("series/1/a", b"model")
    store.write("series/1/a", b"other")
    assert refusal(store, "series/1/a", sha256) == "damaged_artifact"


def test_a_store_that_is_not_there_is_an_outage_and_takes_no_files(url):
    absent = ArtifactStore(url)
    for use in (absent.check, lambda: absent.write("series/1/a", b""), lambda: absent.read("series/1/a", "", "")):
        with pytest.raises(OSError):
            use()


def test_a_bucket_that_does_not_exist_or_answer_is_refused_at_start(bucket, settings, monkeypatch):
    with pytest.raises(CannotStart, match="Cannot use the artifact store s3://other"):
        prepare_data(replace(settings, artifacts_url="s3://other"))
    aim_at(monkeypatch, free_port())
    with pytest.raises(CannotStart, match="Could not connect"):
        prepare_data(replace(settings, artifacts_url=bucket))


def test_the_real_service_trains_into_s3_and_forecasts_from_it(bucket, tmp_path):
    with serving(tmp_path, CLEARLOAD_ARTIFACTS_URL=f"{bucket}/live") as server:
        server.ok("PUT", "/v1/series/north", SETTINGS)
        server.ok("POST", "/v1/series/north/observations", town_csv())
        model_id = server.finish(server.ok("POST", "/v1/series/north/models", {"method": "regression"}))["model_id"]
        assert server.ok("GET", "/v1/series/north/forecasts/next-day?as_of=latest")["model"]["id"] == model_id
        server.ok("GET", "/readyz")
    assert list(tmp_path.rglob("*.joblib")) == []


def test_a_share_that_is_absent_at_start_is_not_taken_for_a_new_store(client, settings, trained, tmp_path, caplog):
    mount_point = tmp_path / "share"
    mount_point.mkdir()
    on_share = replace(settings, artifacts_url=str(mount_point))
    prepare_data(on_share)
    assert list(mount_point.iterdir()) == [] and "Mount it" in caplog.text
    with contextlib.closing(Context(on_share, client.context.now)) as context:
        late = Client(context)
        late.get("/readyz").problem(503, "storage_unavailable")
        assert late.forecast(trained)["fallback"]["reason"] == "storage_unavailable"
        shutil.copytree(settings.data_dir, mount_point, dirs_exist_ok=True)
        late.get("/readyz").ok()
        assert late.forecast(trained)["fallback"] is None

    # As after `cp -r store/* new/`, which leaves the marker behind.
    (mount_point / MARKER).unlink()
    prepare_data(on_share)
    assert (mount_point / MARKER).exists()


def test_only_a_restore_that_replaces_everything_makes_a_lost_store_anew(client, settings, trained, tmp_path):
    def run(*arguments):
        return CliRunner().invoke(main, [*arguments, str(tmp_path / "backup.zip"), "--data-dir", settings.data_dir])

    assert run("backup").exit_code == 0
    shutil.rmtree(settings.data_dir / "series")
    (settings.data_dir / MARKER).unlink()
    assert run("restore").exit_code == 1
    client.get("/readyz").problem(503)
    assert run("restore", "--replace").exit_code == 0
    assert client.forecast(trained)["fallback"] is None


def test_an_export_to_s3_is_one_whole_object(bucket):
    export_folder.write(f"{bucket}/exports/", "a.csv", b"whole")
    s3 = fsspec.filesystem("s3", skip_instance_cache=True)
    assert s3.cat(s3.find(f"{bucket}/exports")) == {"models/exports/a.csv": b"whole"}
