"""What the relay costs: round trips beside socat's, memory over a long run, CPU on an idle line, and its delays.

Run it alone as `python3 tests/bench/relay.py build/bin/uhftap`.
"""
import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
import time
import tty
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

COMMAND = bytes.fromhex("BB00220000227E")
REPORT = bytes.fromhex("BB02220011C9340030751FEB705C5904E3D50D703A76EF7E")
ROUNDS = 40
TRIPS_A_ROUND = 100
FRAMES_A_WRITE = 100
IDLE_SECONDS = 2.0

Words = Callable[[str, Path], list[str]]


@dataclass
class Line:
    """A running relay, with the descriptors at which the reader and the program sit."""

    pid: int
    folder: Path
    reader: int
    host: int

    def unplug(self) -> None:
        (self.folder / "device").unlink()
        os.close(self.reader)

    def round_trip_us(self) -> float:
        began = time.perf_counter_ns()
        carry(self.host, self.reader, COMMAND)
        carry(self.reader, self.host, REPORT)
        return (time.perf_counter_ns() - began) / 1e3

    def stream(self, frames: int) -> None:
        for _ in range(frames // FRAMES_A_WRITE):
            carry(self.reader, self.host, REPORT * FRAMES_A_WRITE)

    def peak_mb(self) -> float:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) / 1024

    def cpu_seconds(self) -> float:
        threads = Path(f"/proc/{self.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def plug_in(folder: Path) -> int:
    """Makes a pty that stands for a serial adapter, and returns the reader's end of it."""
    reader, device = os.openpty()
    tty.setraw(device)
    name = os.ttyname(device)
    os.close(device)
    (folder / "device").symlink_to(name)
    return reader


def carry(sender: int, receiver: int, data: bytes) -> None:
    os.write(sender, data)
    arrived = b""
    while len(arrived) < len(data) and (more := os.read(receiver, len(data))):
        arrived += more
    if arrived != data:
        raise RuntimeError("the relay changed the bytes")


@contextlib.contextmanager
def running(words: Words) -> Iterator[Line]:
    """`words` makes the command from the device's path and the link's. What it prints goes to a file."""
    with contextlib.ExitStack() as cleanup:
        link = Path(cleanup.enter_context(tempfile.TemporaryDirectory())) / "port"
        log = cleanup.enter_context(link.with_name("log").open("wb"))
        reader = plug_in(link.parent)
        command = words(str(link.with_name("device")), link)
        relay = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        cleanup.enter_context(relay)
        cleanup.callback(relay.terminate)
        while not link.exists():
            if relay.poll() is not None:
                raise RuntimeError(link.with_name("log").read_text())
            time.sleep(0.01)
        host = os.open(link, os.O_RDWR | os.O_NOCTTY)
        cleanup.callback(os.close, host)
        tty.setraw(host)
        line = Line(relay.pid, link.parent, reader, host)
        cleanup.callback(line.unplug)
        yield line


def recorder(program: Path) -> Words:
    return lambda device, link: [
        str(program), "record", "--reader", device, "--host", f"pty:{link}", "-w", f"{link}.pcapng"]


def socat(*options: str) -> Words:
    return lambda device, link: ["socat", *options, f"{device},raw,echo=0", f"pty,raw,echo=0,link={link}"]


def round_trips(program: Path) -> dict[str, float]:
    """The relays take short turns, so that each meets the same load."""
    relays = {"relay": recorder(program), "socat": socat(), "socat_x": socat("-x")}
    times: dict[str, list[float]] = {name: [] for name in relays}
    with contextlib.ExitStack() as cleanup:
        lines = {name: cleanup.enter_context(running(words)) for name, words in relays.items()}
        for _ in range(ROUNDS):
            for name, line in lines.items():
                times[name] += [line.round_trip_us() for _ in range(TRIPS_A_ROUND)]
    return {f"{name}_round_trip_us": statistics.median(samples) for name, samples in times.items()}


def long_run(program: Path) -> dict[str, float]:
    with running(recorder(program)) as line:
        line.stream(100_000)
        figures = {"peak_mb_100k_frames": line.peak_mb()}
        line.stream(900_000)
        figures["peak_mb_1m_frames"] = line.peak_mb()
        time.sleep(1.5)  # For the display to catch up.
        before = line.cpu_seconds()
        time.sleep(IDLE_SECONDS)
        figures["idle_cpu_percent"] = (line.cpu_seconds() - before) / IDLE_SECONDS * 100
    return figures


def wait_for_growth(file: Path, size: int) -> float:
    """Milliseconds until the file is longer than `size`."""
    began = time.perf_counter()
    while file.stat().st_size <= size:
        time.sleep(0.0005)
    return (time.perf_counter() - began) * 1e3


def delays(program: Path) -> dict[str, float]:
    """The worst of several tries: from a frame to the file, which is what a kill can lose, and back from unplugging."""
    to_file, to_reopen = [], []
    with running(recorder(program)) as line:
        capture = line.folder / "port.pcapng"
        for _ in range(50):
            time.sleep(0.02)
            size = capture.stat().st_size
            carry(line.reader, line.host, REPORT)
            to_file.append(wait_for_growth(capture, size))
        for turn in range(5):
            line.unplug()
            time.sleep(0.25 + 0.04 * turn)
            size = capture.stat().st_size
            line.reader = plug_in(line.folder)
            to_reopen.append(wait_for_growth(capture, size))
    return {"worst_ms_to_file": max(to_file), "worst_ms_to_reopen": max(to_reopen)}


def measure(program: Path) -> dict[str, float]:
    """The recorder runs as a user runs it: writing a capture, and showing the decoded conversation."""
    figures = round_trips(program)
    figures["relay_to_socat_ratio"] = figures["relay_round_trip_us"] / figures["socat_round_trip_us"]
    return figures | long_run(program) | delays(program)


if __name__ == "__main__":
    for figure, value in measure(Path(sys.argv[1])).items():
        print(f"{figure:<24}{value:10.2f}")
