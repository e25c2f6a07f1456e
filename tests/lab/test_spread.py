import multiprocessing
import signal
import socket
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest

import biomodel
from isat_engine import InputError, sweep
from isat_engine.support import cluster
from isat_engine.support.deadline import Deadline
from isat_engine.support.journal import journal_for
from isat_engine.support.spread import gather, spread
from isat_engine.support.workers import WorkerLost, Workers
from tests.lab.workers import dies_on, inverter, sleeper, squarer, wait_until

SPAWN = multiprocessing.get_context("spawn")
SWEEP = {"n": 20, "ratio": [2, 4], "trials": 8, "engine": "unit-clause"}


def check_squares(workers, most_set_ups):
    results = list(spread(squarer, range(5000), workers))
    assert sorted((index, result[0]) for index, result in results) == [(i, i * i) for i in range(5000)]
    assert len({result[2] for _, result in results}) <= most_set_ups


@pytest.mark.parametrize("jobs", [1, 2])
def test_local_processes(jobs):
    check_squares(Workers(jobs), jobs)


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, partial(ProcessPoolExecutor, mp_context=SPAWN)])
def test_an_executor_is_used_and_left_open(kind):
    with kind(2) as executor:
        check_squares(Workers(executor=executor), 2)
        assert sweep(**SWEEP, executor=executor) == sweep(**SWEEP, jobs=1)


def test_one_job_pickles_nothing():
    assert gather(lambda: lambda call: call(), [lambda: 7], Workers(1)) == {0: 7}


def test_a_killed_process_loses_no_item(tmp_path):
    results = gather(partial(dies_on, 150, tmp_path / "died"), range(300), Workers(2))
    assert list(results.items()) == [(i, i) for i in range(300)]
    assert (tmp_path / "died").exists()


def test_a_broken_executor_loses_no_item(tmp_path):
    with ProcessPoolExecutor(2, SPAWN) as executor:
        results = gather(partial(dies_on, 150, tmp_path / "died"), range(300), Workers(executor=executor))
    assert list(results.values()) == list(range(300))


def test_an_item_that_always_kills_is_given_up():
    with pytest.raises(WorkerLost, match="status 9"):
        gather(partial(dies_on, 1), range(3), Workers(2))


def test_an_error_in_the_work_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        gather(inverter, [2, 1, 0, 4], Workers(2))


def test_a_deadline_keeps_what_is_finished(tmp_path):
    results = gather(partial(sleeper, tmp_path), [0, 600, 600], Workers(2), Deadline(1))
    assert set(results) <= {0}


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_no_worker_outlives_an_unguarded_script(write, environment, tmp_path, stop):
    script = """
        import multiprocessing, signal
        from functools import partial
        from isat_engine.support.workers import Workers
        from isat_engine.support.spread import gather
        from tests.lab.workers import sleeper
        signal.signal(signal.SIGINT, signal.default_int_handler)
        multiprocessing.set_start_method("spawn")
        gather(partial(sleeper, "."), [600] * 4, Workers(2))
    """
    command = [sys.executable, write("script.py", script)]
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE) as parent:
        wait_until(lambda: len(list(tmp_path.glob("*.pid"))) == 2)
        parent.send_signal(stop)
        parent.communicate(timeout=60)  # the workers share this pipe, which closes with the last of them


def test_a_dask_cluster_that_loses_a_worker(environment, tmp_path):
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=0, scheduler_kwargs={"dashboard": False}, **loopback
    ) as scheduler:
        address = scheduler.scheduler_address
        command = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            address,
            "--host=127.0.0.1",
            "--nthreads=1",
        ]
        command += [
            "--no-nanny",
            "--no-dashboard",
            "--dashboard-address=127.0.0.1:0",
            f"--local-directory={tmp_path}",
        ]
        started = [subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            wait_until(lambda: len(scheduler.scheduler.workers) == 2)
            results, seen = [], set()
            for index, (square, pid, _) in spread(
                partial(squarer, 0.005), range(500), Workers(scheduler=address)
            ):
                results.append((index, square))
                seen.add(pid)
                if len(seen) == 2 and len(results) > 100:
                    started[0].kill()
            assert started[0].wait(10)
            assert sorted(results) == [(i, i * i) for i in range(500)]
            assert sweep(**SWEEP, scheduler=address) == sweep(**SWEEP, jobs=1)
            screen = partial(biomodel.screen, "example:t-cell", "AP1", knockout="PAG-Csk", pairs=True)
            compare = partial(biomodel.compare, "example:egf-response", "example:egf-response")
            assert all(ask(scheduler=address).to_dict() == ask(jobs=1).to_dict() for ask in (screen, compare))
        finally:
            for worker in started:
                worker.kill()
                worker.wait()


def test_a_scheduler_that_does_not_answer(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with (
        socket.create_server(("127.0.0.1", 0)) as silent,
        pytest.raises(InputError, match="no Dask scheduler"),
    ):
        gather(squarer, [1], Workers(scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}"))


def test_a_scheduler_without_dask(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"biomodel\[dask\]"):
        gather(squarer, [1], Workers(scheduler="unused"))


@pytest.mark.parametrize(
    "options", [{"jobs": 0}, {"jobs": 2, "scheduler": "x"}, {"executor": 3}, {"scheduler": ""}]
)
def test_bad_workers(options):
    with pytest.raises(InputError):
        Workers(**options)


def test_a_journal_survives_a_torn_line_and_refuses_other_settings(tmp_path):
    output, resume = tmp_path / "out.csv", tmp_path / "out.csv.resume"
    with pytest.raises(ZeroDivisionError), journal_for(output, {"a": 1, "b": 2}) as journal:
        gather(inverter, [1, 2, 0, 8], Workers(1), journal=journal)
    resume.write_bytes(resume.read_bytes() + b"[2, 0.")
    with pytest.raises(InputError, match=r"changed: b\. .*delete it"), journal_for(output, {"a": 1, "b": 3}):
        pass
    with pytest.raises(ZeroDivisionError), journal_for(output, {"a": 1, "b": 2}) as journal:
        gather(inverter, [0, 0, 4, 0], Workers(1), journal=journal)
    with journal_for(output, {"b": 2, "a": 1}) as journal:
        assert gather(inverter, [0, 0, 0, 8], Workers(1), journal=journal) == {
            0: 1,
            1: 0.5,
            2: 0.25,
            3: 0.125,
        }
    assert not resume.exists()


@pytest.mark.parametrize(
    "text", ["my notes", '{"resume_format": 2, "fingerprint": "", "settings": {}}\n[0, 1]\n']
)
def test_a_foreign_resume_file_is_left_alone(tmp_path, text):
    (tmp_path / "out.resume").write_text(text)
    with pytest.raises(InputError, match="not a resume file"), journal_for(tmp_path / "out", {}):
        pass
    assert (tmp_path / "out.resume").read_text() == text
