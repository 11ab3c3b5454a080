import os
import resource

import joblib
import pytest

from gtp_cli.parallel import limits
from gtp_cli.parallel.maps import worker_count


@pytest.fixture(autouse=True)
def node_of_64_cores(monkeypatch):
    monkeypatch.setattr(joblib, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "environ", {})


@pytest.mark.parametrize("name", ["NSLOTS", "SLURM_CPUS_PER_TASK", "PBS_NP", "LSB_DJOB_NUMPROC"])
def test_the_default_is_the_cores_that_a_batch_system_granted(monkeypatch, name):
    monkeypatch.setenv(name, "4")
    assert [worker_count(jobs) for jobs in (None, -1, -2, 9)] == [4, 4, 3, 9]


@pytest.mark.parametrize("value", ["", "0", "-1", "4(x2)", "200"])
def test_a_grant_that_is_no_count_or_too_large_changes_nothing(monkeypatch, value):
    monkeypatch.setenv("NSLOTS", value)
    assert worker_count(None) == 64


@pytest.mark.parametrize(("megabytes", "threads"), [(100_000, 64), (4000, 18), (500, 1)])
def test_only_the_threads_that_fit_in_the_address_space_are_used(monkeypatch, megabytes, threads):
    allowed = {resource.RLIMIT_AS: megabytes * 2**20, resource.RLIMIT_STACK: 8 * 2**20}
    monkeypatch.setattr(resource, "getrlimit", lambda kind: (allowed.get(kind, resource.RLIM_INFINITY),) * 2)
    monkeypatch.setattr(limits, "_bytes_in", lambda path, field: 300 * 2**20)
    assert worker_count(64) == threads
