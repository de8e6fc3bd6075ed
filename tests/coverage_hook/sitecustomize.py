"""`make coverage` puts this on the path, so that every Python process of the tests is measured.

A pool ends by killing its workers, which would lose what they measured. So here they are asked to
save it first.
"""

import multiprocessing.process
import os
import signal

import coverage

coverage.process_startup()
_kill = multiprocessing.process.BaseProcess.kill


def _save_and_die(_number, _frame):
    if measuring := coverage.Coverage.current():
        measuring.save()
    os.kill(os.getpid(), signal.SIGKILL)


def _kill_after_saving(process):
    if process.is_alive():
        os.kill(process.pid, signal.SIGUSR2)
        process.join(10)
    _kill(process)


signal.signal(signal.SIGUSR2, _save_and_die)
multiprocessing.process.BaseProcess.kill = _kill_after_saving
