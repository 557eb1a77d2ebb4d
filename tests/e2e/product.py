"""Runs the built program, and tshark with the built plugin, as a user would."""
import atexit
import functools
import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("UHFTAP_BUILD", ROOT / "build")).resolve()
PROGRAM = BUILD / "bin" / "uhftap"
TIME_LIMIT = 120
# Root's tshark ignores WIRESHARK_PLUGIN_DIR.
UNPRIVILEGED = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"] if os.geteuid() == 0 else []


def uhftap(*words, stdin=b"", status=0, **options):
    """The finished process, with its output as text; fails the test on another exit status."""
    done = subprocess.run([PROGRAM, *map(str, words)], input=stdin, capture_output=True, timeout=TIME_LIMIT, **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert done.returncode == status, done.stderr
    return done


def json_lines(*words, **options):
    return [json.loads(line) for line in uhftap(*words, "--format", "json", **options).stdout.splitlines()]


def annotate(data, *words):
    """The items of an input given as bytes."""
    return json_lines("annotate", "-", *words, stdin=data)


@functools.cache
def tshark_environment():
    """A home that anyone can read, holding a copy of the plugin."""
    home = Path(tempfile.mkdtemp(prefix="uhftap-"))
    atexit.register(shutil.rmtree, home)
    home.chmod(0o755)
    shutil.copytree(BUILD / "plugins", home / "plugins")
    return {"PATH": os.environ["PATH"], "HOME": str(home), "WIRESHARK_PLUGIN_DIR": str(home / "plugins")}


def tshark(data, *words):
    """What tshark prints for a capture given as bytes."""
    environment = tshark_environment()
    with tempfile.NamedTemporaryFile(dir=environment["HOME"]) as file:
        file.write(data)
        file.flush()
        os.chmod(file.name, 0o644)
        done = subprocess.run([*UNPRIVILEGED, "tshark", "-n", "-r", file.name, *words], env=environment,
                              capture_output=True, timeout=TIME_LIMIT)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode()


def tshark_fields(data, *names, options=()):
    """For each packet, the values of the named fields."""
    words = [word for name in names for word in ("-e", name)]
    return [line.split("\t") for line in tshark(data, *options, "-T", "fields", *words).splitlines()]
