"""Prints a Python for which the pinned packages have wheels, or says which to install. Runs on old ones."""

import platform
import shutil
import subprocess
import sys

OLDEST, NEWEST = 11, 15


def newest_for(system, machine, glibc):
    if (system, machine) == ("darwin", "x86_64"):
        return 13  # numba has left Intel Macs
    if system == "linux" and glibc < (2, 39):
        return 14  # orjson's wheels for 3.15 need that glibc
    return NEWEST


def _newest_here():
    glibc = tuple(int(part) for part in platform.libc_ver()[1].split(".") if part.isdigit())
    return newest_for(sys.platform, platform.machine(), glibc)


def _suits(python):
    # Each is asked itself, since on a Mac one Python may be built for Intel and the next for Apple's chips.
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    return shutil.which(python) and subprocess.call([python, __file__, "--check"], **quiet) == 0


def main(wanted):
    if wanted == ["--check"]:
        sys.exit(not OLDEST <= sys.version_info[1] <= _newest_here())
    usual = ["python3", *(f"python3.{minor}" for minor in range(NEWEST, OLDEST - 1, -1))]
    found = next(filter(_suits, wanted or usual), None)
    if not found:
        sys.exit(
            f"On this computer gcdash needs a Python from 3.{OLDEST} to 3.{_newest_here()}. "
            f"Install one from python.org, or name yours: make PYTHON=/path/to/python3.{_newest_here()}"
        )
    print(found)


if __name__ == "__main__":
    main(sys.argv[1:])
