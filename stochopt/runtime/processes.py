"""Worker processes that end with their parent."""

import os
import signal
import threading
import time
import warnings
from contextlib import suppress
from typing import Any

from stochopt.runtime import IN_BROWSER

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def cores() -> int:
    if IN_BROWSER:
        return 1
    from joblib import cpu_count

    return int(cpu_count())


def new_process(niceness: int = 0) -> Any:
    """An executor of one process, so that ending it disturbs no other.

    It finds any plug-ins through the environment.
    """
    # Unlike multiprocessing, loky does not run the app's script again in the child.
    from joblib.externals.loky import ProcessPoolExecutor

    return ProcessPoolExecutor(
        1, initializer=_initialise, initargs=(os.getpid(), niceness), env=_ONE_THREAD
    )


def _initialise(parent: int, niceness: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    if niceness and hasattr(os, "nice"):
        os.nice(niceness)
    # The parent has shown these warnings already, when it checked the settings.
    warnings.filterwarnings("ignore", category=UserWarning, module="stochopt")
    threading.Thread(target=_exit_with_parent, args=(parent,), daemon=True).start()


def _exit_with_parent(parent: int) -> None:
    import psutil

    # On Windows an orphan keeps its parent's id, so the parent itself is watched.
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    os._exit(0)
