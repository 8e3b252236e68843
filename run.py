"""Set rcmcbr up in .venv beside this file, then run it.

python run.py [ARGUMENTS]    the app, or any rcmcbr command
python run.py test           the tests
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extras: str) -> None:
    """Does nothing if this Python has already installed this pyproject.toml from this folder."""
    # On Windows, PYTHON is a launcher that outlives the Python that it starts.
    origin = bytes(ROOT) + os.fsencode(sys.base_prefix)
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + origin).hexdigest()
    marker = ENVIRONMENT / f"installed{extras}"
    if PYTHON.exists() and marker.exists() and marker.read_text(encoding="ascii") == wanted:
        return
    print(f"Setting up rcmcbr in {ENVIRONMENT}", file=sys.stderr)
    print("This takes a few minutes, once, and shows nothing meanwhile.", file=sys.stderr)
    command = [*pip(), "install", "--quiet", "--editable", f".{extras}"]
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The set-up failed, for the reason above. Check the network, then run this again.")
    marker.write_text(wanted, encoding="ascii")


def pip() -> list[str]:
    """A pip for the environment. Debian's Python cannot put one there, so we borrow its own."""
    if not (PYTHON.exists() and works([str(PYTHON), "-c", ""])):
        venv.create(ENVIRONMENT, clear=True, symlinks=os.name != "nt")
    own = [str(PYTHON), "-m", "pip"]
    if works([*own, "--version"]) or works([str(PYTHON), "-m", "ensurepip"]):
        return own
    borrowed = [sys.executable, "-m", "pip", "--python", str(PYTHON)]
    if works([*borrowed, "--version"]):
        return borrowed
    sys.exit("This Python has no pip. On Debian or Ubuntu: sudo apt install python3-venv")


def works(command: list[str]) -> bool:
    return subprocess.run(command, capture_output=True).returncode == 0


def main(arguments: list[str]) -> int:
    if tuple(sys.version_info) < (3, 11):
        sys.exit(f"rcmcbr needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] == ["test"]:
        install("[test]")
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "auto", *arguments[1:]], cwd=ROOT)
    install("")
    return subprocess.call([PYTHON, "-m", "rcmcbr", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
