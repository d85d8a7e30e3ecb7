"""Files in S3, with no folder that the processes share."""

import boto3
import pytest
from moto.server import ThreadedMotoServer

from tests.support.jobs import SHARDED, assert_same_as_library
from tests.support.server import wait_until
from tests.support.team import Team
from webapp.storage.disk import bytes_under

CACHE_BYTES = 100_000


@pytest.fixture(scope="module")
def s3(tmp_path_factory):
    """A mock on loopback, and the variables that lead to it and nowhere else."""
    mock = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    mock.start()
    nothing = str(tmp_path_factory.mktemp("aws") / "none")
    variables = {
        "WALKSCOPE_S3_BUCKET": "walkscope",
        "WALKSCOPE_S3_ENDPOINT": f"http://127.0.0.1:{mock.get_host_and_port()[1]}",
        "AWS_ACCESS_KEY_ID": "dummy",
        "AWS_SECRET_ACCESS_KEY": "dummy",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_CONFIG_FILE": nothing,
        "AWS_SHARED_CREDENTIALS_FILE": nothing,
        "no_proxy": "*",
    }
    with pytest.MonkeyPatch.context() as patch:
        for name, value in variables.items():
            patch.setenv(name, value)
        session = boto3.Session(aws_access_key_id="dummy", aws_secret_access_key="dummy")
        bucket = session.resource("s3", endpoint_url=variables["WALKSCOPE_S3_ENDPOINT"]).create_bucket(
            Bucket="walkscope"
        )
        yield bucket, variables
    mock.stop()


def test_a_team_works_from_a_bucket_through_bounded_caches(s3, karate_file):
    bucket, variables = s3
    with Team(**variables, WALKSCOPE_CACHE_BYTES=str(CACHE_BYTES)) as team:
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
        assert "ERROR" not in team.log()

        bucket.delete()
        assert user.get("health/", 503)["down"] == ["storage"]
        assert "storage" in user.post("graphs/", {"text": "a b"}, 503)["error"]
