"""A running `uhftap replay` in a rig."""
import json
import subprocess

from product import PROGRAM
from rig import PATIENCE, wait_for
from wire import HOST, MS, capture


def recording(rig, reads, gap_ns=MS):
    path = rig.folder / "recording.pcapng"
    path.write_bytes(reads if isinstance(reads, bytes) else capture(reads, gap_ns))
    return path


def launch(rig, reads, *words, gap_ns=MS):
    limit = [] if "--timeout" in words else ["--timeout", PATIENCE]
    with open(rig.folder / "stdout", "wb") as stdout, open(rig.folder / "stderr", "wb") as stderr:
        rig.process = rig.spawn([PROGRAM, "replay", recording(rig, reads, gap_ns), "--format", "json", *limit, *words],
                                stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr)


def stand_in(rig, reads, *words, **options):
    """Plays the reader, and returns the program's end."""
    launch(rig, reads, "--host", f"pty:{rig.link}", *words, **options)
    wait_for(lambda: rig.link.exists() or rig.process.poll() is not None)
    return rig.program()


def act(end, reads, side=HOST):
    """Plays one side, and checks that the other sends its bytes."""
    for sender, data in reads:
        if sender == side:
            end.write(data)
        else:
            assert end.read(len(data)) == data


def ending(rig, status):
    """The differences that were printed."""
    assert rig.process.wait(PATIENCE) == status, rig.stderr() + rig.stdout()
    assert not rig.link.is_symlink()
    return [json.loads(line) for line in rig.stdout().splitlines()]
