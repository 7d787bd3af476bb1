import os
import subprocess
import sys

LOADED_BY_A_TASK = """
import numpy
from threadpoolctl import threadpool_info
from modmax.running.blas import one_blas_thread
from modmax.running.workers import Threads

def task(shared):
    import modmax.relaxation.semidefinite
    return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}

with one_blas_thread(), Threads(2) as threads:
    print(*threads.run(None, [task]))
"""


def test_a_blas_that_a_task_is_the_first_to_need_has_one_thread():
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "2"}
    printed = subprocess.check_output([sys.executable, "-c", LOADED_BY_A_TASK], env=environment)
    assert printed.strip() == b"{1}"
