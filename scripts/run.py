"""Runs a command of this project in its own virtual environment, which it makes on first use.

    python3 scripts/run.py softtt solve data/
    python3 scripts/run.py pytest

The environment is .venv in the checkout, or the folder that SOFTTT_VENV names.
"""

import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OLDEST_PYTHON = (3, 11)


def prepare(home: Path) -> Path:
    """Returns the environment's folder of commands."""
    commands, stamp = home / ("Scripts" if os.name == "nt" else "bin"), home / "installed-from"
    wanted = f"{ROOT}\n{(ROOT / 'pyproject.toml').read_text('utf-8')}"
    if not stamp.exists() or stamp.read_text("utf-8") != wanted:
        print(f"Installing softtt into {home} ...", file=sys.stderr)
        venv.create(home, with_pip=True)
        install = [str(commands / "python"), "-m", "pip", "install", "-q", "--disable-pip-version-check"]
        install.append("--prefer-binary")  # a newer release without a wheel would need a compiler
        if subprocess.call([*install, "-e", f"{ROOT}[test]"], stdout=sys.stderr):
            sys.exit("The installation failed; pip's message is above.")
        stamp.write_text(wanted, "utf-8")
    return commands


def main() -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("softtt needs Python {}.{} or later.".format(*OLDEST_PYTHON))
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    command = prepare(Path(os.environ.get("SOFTTT_VENV", ROOT / ".venv"))) / sys.argv[1]
    try:
        child = subprocess.Popen([str(command), *sys.argv[2:]])
    except FileNotFoundError:
        sys.exit(f"There is no command {sys.argv[1]}. Try softtt or pytest.")
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the child, which may have something to save
    signal.signal(signal.SIGTERM, lambda *_: child.terminate())
    return child.wait()


if __name__ == "__main__":
    sys.exit(main())
