import subprocess
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))

from wine import ENVIRONMENT, PREFIX  # noqa: E402


@pytest.fixture(scope="session", autouse=True)
def running_wine():
    """Starts Wine's services once; started by a test, they would hold its pipes open."""
    def run(*words, check=True):
        subprocess.run(words, env=ENVIRONMENT, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                       stderr=subprocess.DEVNULL, timeout=900, check=check)

    PREFIX.mkdir(exist_ok=True)
    run("wineserver", "--persistent", check=False)  # It fails where an interrupted run has left one.
    run("wineboot")
    yield
    run("wineserver", "--kill")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    """Relative names mean the same to both programs, so their messages can be compared too."""
    monkeypatch.chdir(tmp_path)
