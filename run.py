"""Set labeltool up in .venv beside this file, and run it.

python run.py               open the demo
python run.py test [...]    run the tests; further arguments go to pytest
python run.py bundle        build dist/labeltool, a folder that runs without Python
python run.py ARGUMENTS     run "labeltool ARGUMENTS"

"python run.py models get speech" also installs the libraries that recognise speech.
"""

from __future__ import annotations  # An old Python must get as far as the message about it.

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
"""Those for which every library has a wheel, as .ci/wheels.py checks."""
IS_UNFIT = f"not {OLDEST_PYTHON} <= sys.version_info[:2] <= {NEWEST_PYTHON}"

# What Qt's window and sound load from the system, and Debian's package for each.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libXext.so.6": "libxext6",
    "libXrandr.so.2": "libxrandr2",
    "libbrotlidec.so.1": "libbrotli1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libpulse.so.0": "libpulse0",
    "libva-drm.so.2": "libva-drm2",
    "libva.so.2": "libva2",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


class SetupFailed(Exception):
    """One sentence with the cause and the remedy."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: str, quiet: bool = False) -> bool:
    """Run a step of the set-up. Standard input and output are left for labeltool."""
    output = subprocess.DEVNULL if quiet else 2
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    except OSError:
        return False
    return done.returncode == 0


def has_apt() -> bool:
    return sys.platform == "linux" and shutil.which("apt-get") is not None


def apt_line(packages: list[str]) -> str:
    return f"sudo apt-get update && sudo apt-get install -y {' '.join(packages)}"


def apt_install(packages: list[str]) -> bool:
    """Install system packages if this is root on Debian or Ubuntu."""
    if sys.platform != "linux" or not has_apt() or os.geteuid() != 0:
        return False
    say(f"Installing system packages: {' '.join(packages)}")
    succeeds("apt-get", "-qq", "update")  # One dead source must not stop the installation.
    install = ("apt-get", "-qq", "install", "-y", "--no-install-recommends", *packages)
    return succeeds("env", "DEBIAN_FRONTEND=noninteractive", *install)


def missing_qt_packages() -> list[str]:
    """Qt's own error names the same library whichever is missing, so each one is tried."""
    import ctypes

    missing = []
    for library, package in QT_LIBRARIES.items():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(package)
    return missing


def provide_qt_libraries() -> None:
    """Their lack stops nothing here: every command but the window works without them."""
    missing = missing_qt_packages() if has_apt() else []
    if missing and not apt_install(missing):
        say(f"The window needs system libraries. To install them, run:\n{apt_line(missing)}")


def fitting_python() -> list[str]:
    """This Python or, if it is too old or too new, another that is installed."""
    if OLDEST_PYTHON <= sys.version_info[:2] <= NEWEST_PYTHON:
        return [sys.executable]
    for minor in range(NEWEST_PYTHON[1], OLDEST_PYTHON[1] - 1, -1):
        for python in ([f"python3.{minor}"], ["py", f"-3.{minor}"]):
            if succeeds(*python, "-c", f"import sys; sys.exit({IS_UNFIT})", quiet=True):
                return python
    oldest, newest = ("{}.{}".format(*version) for version in (OLDEST_PYTHON, NEWEST_PYTHON))
    raise SetupFailed(
        f"labeltool needs Python {oldest} to {newest}, and this is {sys.version.split()[0]}; "
        f"install Python {newest} from python.org and run this again."
    )


def provide_environment() -> None:
    """Make .venv, or make it again if it was cut short or its Python is gone."""
    is_broken = f"sys.prefix == sys.base_prefix or {IS_UNFIT}"
    if succeeds(PYTHON, "-c", f"import sys; sys.exit({is_broken})", quiet=True):
        return
    python = fitting_python()
    say(f"Making {VENV}")
    if not succeeds(*python, "-m", "venv", "--clear", "--without-pip", str(VENV)):
        raise SetupFailed(f"{VENV} could not be made; move the project to a folder you can write.")


def provide_pip() -> None:
    """Debian and Ubuntu keep ensurepip in a package of its own, but any recent pip will do."""
    own = (PYTHON, "-m", "ensurepip", "--default-pip")
    borrowed = (sys.executable, "-m", "pip", "--python", PYTHON, "install", "pip")
    if any(succeeds(*step, quiet=True) for step in ((PYTHON, "-m", "pip", "-V"), own, borrowed)):
        return
    package = "python{}.{}-venv".format(*sys.version_info)
    if not (apt_install([package]) and succeeds(*own)):
        remedy = f"run:\n{apt_line([package])}" if has_apt() else "install Python from python.org."
        raise SetupFailed(f"This Python has no pip; {remedy}")


def provide_project(extra: str) -> None:
    """Install, unless that was done for this folder and these dependencies."""
    state = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamps = [VENV / f"installed{name}" for name in ("", extra)]
    if stamps[-1].is_file() and stamps[-1].read_text() == state:
        return
    provide_pip()
    say("Installing labeltool and its libraries. The first time, this takes a few minutes.")
    pip = (PYTHON, "-m", "pip", "--disable-pip-version-check")
    # No compiler is ever started. docopt has no wheel, but is plain Python.
    wheels = ("--only-binary=:all:", "--no-binary=docopt,labeltool")
    if not succeeds(*pip, "install", "--quiet", *wheels, "--editable", f"{ROOT}{extra}"):
        raise SetupFailed(
            "The installation failed for the reason above. If a library has no matching "
            "distribution, install 64-bit Python 3.12, delete .venv and use that Python; "
            "otherwise check the network and the free disk space, and run this again."
        )
    for stamp in stamps:
        stamp.write_text(state)


def extra_for(arguments: list[str]) -> str:
    """The optional libraries that a command needs."""
    if arguments[:3] == ["models", "get", "speech"] or "--transcribe" in arguments:
        return "[speech]"
    return {"test": "[dev]", "bundle": "[bundle]"}.get("".join(arguments[:1]), "")


def command_for(arguments: list[str]) -> list[str]:
    if arguments[:1] == ["bundle"]:
        settings = str(Path(".ci", "bundle", "labeltool.spec"))
        return [PYTHON, "-m", "PyInstaller", "--noconfirm", "--clean", *arguments[1:], settings]
    if arguments[:1] == ["test"]:
        return [PYTHON, "-m", "pytest", *arguments[1:]]
    # -P keeps Python files in the user's folder from being taken for libraries.
    return [PYTHON, "-P", "-m", "labeltool", *(arguments or ["demo"])]


def main(arguments: list[str]) -> int:
    try:
        provide_environment()
        provide_project(extra_for(arguments))
        provide_qt_libraries()
        if arguments[:1] in (["test"], ["bundle"]):
            os.chdir(ROOT)
        command = command_for(arguments)
        if os.name != "nt":  # Windows has no true exec: the prompt would come back at once.
            os.execv(PYTHON, command)
        return subprocess.run(command).returncode
    except (SetupFailed, OSError) as error:
        say(f"run.py: {error}")
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
