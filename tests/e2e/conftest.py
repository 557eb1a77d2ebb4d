import contextlib
import shutil
import tempfile
from pathlib import Path

import pytest

from product import PROGRAM
from rig import Rig


@pytest.fixture(name="rig")
def rig_fixture(tmp_path):
    with contextlib.ExitStack() as cleanup:
        yield Rig(tmp_path, cleanup)


@pytest.fixture(name="open_rig")
def open_rig_fixture(rig):
    """A rig in a folder that any user can write to, with a copy of the program."""
    folder = Path(rig.cleanup.enter_context(tempfile.TemporaryDirectory()))
    folder.chmod(0o777)
    shutil.copy(PROGRAM, folder)
    return Rig(folder, rig.cleanup)
