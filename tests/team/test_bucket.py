"""Files in S3, with no folder that the processes share."""

import re
import tarfile
import uuid

import boto3
import pytest

from tests.support.jobs import SHARDED, assert_same_as_library
from tests.support.s3 import StrictS3
from tests.support.server import manage, wait_until
from tests.support.team import Team
from webapp.storage.bucket import _unpack
from webapp.storage.disk import bytes_under

CACHE_BYTES = 100_000
REGION = "eu-north-1"


@pytest.fixture(scope="module")
def service():
    return StrictS3()


@pytest.fixture(scope="module")
def s3(service, tmp_path_factory):
    """A bucket on loopback, and the variables that lead to it and nowhere else."""
    nothing = str(tmp_path_factory.mktemp("aws") / "none")
    with service.serving() as endpoint, pytest.MonkeyPatch.context() as patch:
        variables = {
            "WALKSCOPE_S3_BUCKET": "walkscope",
            "WALKSCOPE_S3_ENDPOINT": endpoint,
            "AWS_ACCESS_KEY_ID": "dummy",
            "AWS_SECRET_ACCESS_KEY": "dummy",
            "AWS_REGION": REGION,
            "AWS_EC2_METADATA_DISABLED": "true",
            "AWS_CONFIG_FILE": nothing,
            "AWS_SHARED_CREDENTIALS_FILE": nothing,
            "no_proxy": "*",
        }
        for name, value in variables.items():
            patch.setenv(name, value)
        session = boto3.Session(aws_access_key_id="dummy", aws_secret_access_key="dummy", region_name=REGION)
        place = {"LocationConstraint": REGION}
        resource = session.resource("s3", endpoint_url=endpoint)
        yield resource.create_bucket(Bucket="walkscope", CreateBucketConfiguration=place), variables


@pytest.fixture(scope="module")
def team(s3):
    with Team(**s3[1], WALKSCOPE_CACHE_BYTES=str(CACHE_BYTES)) as running:
        yield running


def test_a_delete_that_is_refused_is_shown_and_tried_again_and_holds_up_no_other(team, s3, service):
    def keys(prefix):
        return list(s3[0].objects.filter(Prefix=prefix))

    user = team.admin
    kept = user.upload("a b\n")
    user.get(f"graphs/{kept['id']}/view/")
    service.protected = kept["id"]
    user.call("DELETE", f"graphs/{kept['id']}/", 204)
    health = user.get("health/")
    assert (health["ok"], health["deletes"], health["down"]) == (True, False, ["deletes"])
    assert re.search(f"Could not remove the files under {kept['id']}.*AccessDenied", team.log())

    other = str(uuid.uuid4())
    s3[0].put_object(Key=f"{other}/file", ChecksumAlgorithm="SHA1")
    team.query("INSERT INTO jobs_tombstone (prefix, due) VALUES (?, now())", other)
    team.query("UPDATE jobs_tombstone SET due = '2000-01-01' WHERE prefix = ?", kept["id"])
    wait_until(lambda: not keys(other) and team.query("SELECT 1 FROM jobs_tombstone WHERE failures > 1"))
    assert keys(kept["id"])

    service.protected = None
    team.query("UPDATE jobs_tombstone SET due = now()")
    wait_until(lambda: user.get("health/")["deletes"])
    assert not keys(kept["id"])


def test_a_silent_storage_is_given_up_on(team, service):
    environment = team.environment("web") | {"WALKSCOPE_TIMEOUT_SECONDS": "1"}
    service.awake.clear()
    try:
        ended = manage(
            environment, "shell", "--no-imports", "--command", "from webapp import storage; storage.exists('a')"
        )
    finally:
        service.awake.set()
    assert "The S3 storage failed: Read timeout" in ended.stderr


@pytest.mark.parametrize(("name", "kind"), [("content/../../outside", tarfile.REGTYPE), ("content", tarfile.SYMTYPE)])
def test_an_object_that_walkscope_did_not_write_is_not_unpacked(tmp_path, name, kind):
    member = tarfile.TarInfo(name)
    member.type, member.linkname = kind, ".."
    with tarfile.open(tmp_path / "packed", "w") as archive:
        archive.addfile(member)
    (tmp_path / "copy").mkdir()
    with pytest.raises(tarfile.TarError, match="not written by Walkscope"):
        _unpack(tmp_path / "packed", tmp_path / "copy", "key")
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["copy", "packed"]


def test_a_team_works_from_a_bucket_through_bounded_caches(team, s3, service, karate_file):
    bucket, earlier_errors = s3[0], team.log().count("ERROR")
    user = team.admin
    graph = user.upload(karate_file)
    run = user.run(graph, **SHARDED)
    assert_same_as_library(user, run, karate_file, **SHARDED)
    assert user.get(f"runs/{run['id']}/ranking/")["rows"][0]["label"] == "m33"
    assert user.get("account/")["user"]["storage_used"] > 0
    assert not list(team.root.glob("*/files"))

    # Each of these is most of a cache, so the earlier ones must go, and come back when they are asked for.
    names = [letter * 30 for letter in "abcde"]
    chains = [user.upload("".join(f"{name}{n} {name}{n + 1}\n" for n in range(1500))) for name in names]
    for name, chain in [*zip(names, chains, strict=True), (names[0], chains[0])]:
        assert user.get(f"graphs/{chain['id']}/nodes/0/")["label"] == f"{name}0"
    assert 0 < bytes_under(team.root / "web" / "cache") <= CACHE_BYTES

    for doomed in (graph, *chains):
        user.get(f"graphs/{doomed['id']}/view/")
        user.call("DELETE", f"graphs/{doomed['id']}/", 204)
    wait_until(lambda: not list(bucket.objects.all()))
    assert team.log().count("ERROR") == earlier_errors
    assert service.regions == {REGION}

    bucket.delete()
    assert user.get("health/", 503)["down"] == ["storage"]
    assert "storage" in user.post("graphs/", {"text": "a b"}, 503)["error"]
