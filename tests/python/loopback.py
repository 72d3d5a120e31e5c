"""A Dask cluster of real processes that only this machine can reach."""

from contextlib import contextmanager
from tempfile import TemporaryDirectory

import dask
from distributed import Client, Nanny, Scheduler, SpecCluster

# Without a dashboard each node still serves HTTP, and LocalCluster would let it listen on every interface.
_PRIVATE = {"host": "127.0.0.1", "port": 0, "dashboard": False, "dashboard_address": "127.0.0.1:0"}
_FOR_NO_DASHBOARD = {"distributed.worker.profile.enabled": False}


@contextmanager
def loopback_client(workers):
    with TemporaryDirectory() as folder, dask.config.set(_FOR_NO_DASHBOARD):
        worker = {"cls": Nanny, "options": {**_PRIVATE, "nthreads": 1, "local_directory": folder, "memory_limit": 0,
                                            "silence_logs": 50}}
        with SpecCluster(dict.fromkeys(range(workers), worker), {"cls": Scheduler, "options": _PRIVATE},
                         silence_logs=50) as cluster, Client(cluster, set_as_default=False) as client:
            client.wait_for_workers(workers)
            yield client
