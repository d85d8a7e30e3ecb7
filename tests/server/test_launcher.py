import json
import os
import signal
import subprocess
import sys

import psutil
import pytest

from tests.support.jobs import SHARDED, assert_same_as_library, jobs, wait_for_shards
from tests.support.server import ROOT, SERVE, Server, wait_until
from webapp.environment import broker_socket


def refusal(*arguments):
    ended = subprocess.run([*SERVE, *arguments], cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert (ended.returncode, ended.stdout, ended.stderr.count("\n")) == (2, "", 1), ended.stderr
    return ended.stderr


def alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_health_says_that_everything_answers(server):
    health = server.get("health/")
    assert [health[part] for part in ("ok", "database", "broker", "workers", "storage")] == [True] * 5


def test_only_the_web_server_has_a_port_and_only_on_loopback(server):
    sockets = [each for process in server.processes() for each in process.net_connections("inet")]
    assert {f"http://{each.laddr.ip}:{each.laddr.port}" for each in sockets if each.status == "LISTEN"} == {server.url}
    assert broker_socket(server.folder).parent.stat().st_mode & 0o777 == 0o700


def test_a_taken_port_gets_a_sentence(server, tmp_path):
    port = server.url.rpartition(":")[2]
    assert f"Port {port} is already in use" in refusal("--port", port, "--data-dir", tmp_path)


def test_listening_beyond_loopback_needs_accounts(server, tmp_path):
    # The port is taken, so that nothing could listen even if this were let through.
    port = server.url.rpartition(":")[2]
    assert "without accounts" in refusal("--host", "0.0.0.0", "--port", port, "--data-dir", tmp_path)
    command = [sys.executable, "-m", "gunicorn", "--config", "python:webapp.gunicorn"]
    environment = os.environ | {"WALKSCOPE_LISTEN": f"0.0.0.0:{port}", "WALKSCOPE_DATA_DIR": str(tmp_path)}
    ended = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=120)
    assert (ended.returncode, "without accounts" in ended.stderr) == (1, True)


def test_one_machine_has_no_accounts(server, karate_run):
    assert server.get("account/") == {"accounts": False, "user": None, "csrf_token": ""}
    assert "no accounts" in server.post(f"runs/{karate_run['id']}/share/", expect=409)["error"]
    assert not server.session.cookies


def test_a_second_launch_on_one_folder_points_to_the_first(server):
    assert f"already running on the data folder {server.folder}, at {server.url}" in refusal(
        "--port", "0", "--data-dir", server.folder
    )
    server.get("health/")


def test_a_newer_data_folder_is_refused_untouched(tmp_path):
    (tmp_path / "walkscope.json").write_text(json.dumps({"format": 1000}))
    assert "written by a newer Walkscope" in refusal("--port", "0", "--data-dir", tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["walkscope.json"]


@pytest.mark.parametrize("name", ["drafts", "files"])
def test_a_folder_with_someone_elses_files_is_left_alone(tmp_path, name):
    (tmp_path / name).mkdir()
    (tmp_path / name / "thesis.txt").touch()
    assert "not Walkscope's" in refusal("--port", "0", "--data-dir", tmp_path)
    assert (tmp_path / name / "thesis.txt").exists()


def test_no_process_outlives_the_launcher_and_no_work_is_lost(tmp_path, karate_file):
    folder = tmp_path / ("a long name, with ? # % and 图 " * 4)
    longer = SHARDED | {"repeats": 40}
    with Server(folder) as first:
        graph = first.upload(karate_file)
        finished = first.run(graph)
        report = first.get(f"runs/{finished['id']}/report.json")
        processes = first.processes()
        interrupted = first.start(graph, **longer)
        wait_for_shards(first, interrupted)
        first.stop(signal.SIGKILL)
    assert len(processes) > 5
    wait_until(lambda: not any(map(alive, processes)))
    assert not jobs(first, interrupted, "conclude", "done")

    with Server(folder) as second:
        assert second.get("graphs/")["results"] == [graph]
        assert second.get(f"runs/{finished['id']}/report.json") == report
        assert_same_as_library(second, second.ended("runs", interrupted), karate_file, **longer)
        processes = second.processes()
        assert second.stop(signal.SIGINT) == 0
    assert not any(map(alive, processes))
    assert not broker_socket(folder).parent.exists()


def test_a_first_launch_says_that_it_is_compiling_and_can_be_stopped_meanwhile(tmp_path):
    with Server(tmp_path / "data", WALKSCOPE_WARM_UP="true", NUMBA_CACHE_DIR=str(tmp_path / "cache")) as first:
        assert first.get("health/")["compiling"] is True
        processes = first.processes()
        assert any("webapp.precompile" in process.cmdline() for process in processes)
        assert first.stop(signal.SIGTERM) == 0
    assert not any(map(alive, processes))


def test_workers_that_are_threads_as_on_macos_take_one_job_after_another(tmp_path):
    with Server(tmp_path, CELERY_WORKER_POOL="threads") as threaded:
        assert sum("celery" in process.cmdline() for process in threaded.processes()) == 2
        for graph in [threaded.post("graphs/", {"text": "a b"}) for _ in range(6)]:
            threaded.ended("graphs", graph)
