"""The output of the real xxd, hexdump, od, socat, jpnevulator and strace."""
import os
import pty
import select
import subprocess
import sys
import time
import tty

import pytest

import wire
from logs import conversation, messages_of, read
from product import TIME_LIMIT, annotate, uhftap

DUMPS = [
    "xxd",
    "xxd -g1 -u",
    "xxd -a -c8 -g4",
    "xxd -c32",
    "xxd -e",
    "xxd -b",
    "xxd -p",
    "xxd -i",
    "hexdump -C",
    "hexdump",
    "hexdump -b",
    "hexdump -c",
    "hexdump -x",
    "od",
    "od -tx1",
    "od -Ax -tx1z",
    "od -An -v -tx1",
    "od -Ad -tu1",
    "od -td1",
    "od -c",
    "od -x",
    "od -d",
    "od -tx4",
    "od -An -v -tu1",
]


def wait_until(condition):
    deadline = time.monotonic() + TIME_LIMIT
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture(name="new_port")
def new_port_fixture():
    """Makes raw ptys. Each is its master, and the path of its other end."""
    descriptors = []

    def new_port():
        master, slave = pty.openpty()
        tty.setraw(slave)
        descriptors.extend([master, slave])
        return master, os.ttyname(slave)

    yield new_port
    for descriptor in descriptors:
        os.close(descriptor)


def receive(descriptor, size):
    data = b""
    while len(data) < size:
        assert select.select([descriptor], [], [], TIME_LIMIT)[0]
        data += os.read(descriptor, size - len(data))
    return data


@pytest.mark.parametrize("command", DUMPS)
def test_dumps(command):
    for family in wire.FAMILIES:
        # The zeros fill whole rows, which some dumps fold into a "*".
        messages = conversation(family) + [("reader", wire.tag_report(family, bytes(62)))]
        for count in (1, len(messages)):
            data = b"".join(frame for _, frame in messages[:count])
            dump = subprocess.run(command.split(), input=data, capture_output=True, check=True).stdout
            assert read(b"$ " + command.encode() + b" reader.bin\n" + dump) == messages[:count], family


@pytest.mark.parametrize("command", ["xxd", "hexdump -C", "hexdump", "od", "od -Ax -tx1z"])
def test_a_dump_of_no_family_keeps_every_byte(command):
    data = b"ab 12 cd 34 ef 5\x01\x02 bb 00 22 00 00 22 7e" + bytes(70)
    dump = subprocess.run(command.split(), input=data, capture_output=True, check=True).stdout
    assert b"".join(piece for _, piece in read(dump)) == data


@pytest.mark.parametrize("options, reader_first", [("-x", False), ("-x -v", False), ("-x", True)])
@pytest.mark.parametrize("family", wire.FAMILIES)
def test_socat(new_port, options, reader_first, family):
    messages = conversation(family) + [("reader", wire.tag_report(family, b"\n12 \n\nab cd "))]
    ports = {"host": new_port(), "reader": new_port()}
    addresses = [f"{path},raw,echo=0" for _, path in ports.values()][:: -1 if reader_first else 1]
    started = time.time()
    with subprocess.Popen(
        ["socat", "-d", "-d", *options.split(), *addresses], stderr=subprocess.PIPE, env={**os.environ, "TZ": "UTC"}
    ) as socat:
        output = b""
        while b"starting data transfer" not in output:
            output += socat.stderr.readline()
        sent = []
        for sender, frame in messages:
            sent.append(time.time())
            os.write(ports[sender][0], frame)
            receive(ports["reader" if sender == "host" else "host"][0], len(frame))
        ended = time.time()
        socat.terminate()
        output += socat.stderr.read()
    items = annotate(output)
    assert messages_of(items) == messages
    assert all(started <= before - 1e-5 <= item["time"] <= ended for before, item in zip(sent, items))


def test_socat_without_hex_is_refused():
    assert (
        "-x"
        in uhftap(
            "annotate", "-", stdin=b'> 2026/01/22 12:00:01.000123000  length=7 from=0 to=6\n..".."~', status=2
        ).stderr
    )


@pytest.mark.parametrize(
    "options, aliases",
    [
        ("", ("", "")),
        ("--timing-print", (":left", ":right")),
        ("--timing-print --ascii --byte-count", ("", "")),
        ("", (":host", ":reader")),
    ],
)
def test_jpnevulator(new_port, tmp_path, options, aliases):
    messages = conversation("r600")
    ports = {"host": new_port(), "reader": new_port()}
    words = [word for (_, path), alias in zip(ports.values(), aliases) for word in ("--tty", path + alias)]
    path = tmp_path / "log"
    with path.open("wb") as file, subprocess.Popen(
        ["jpnevulator", "--read", *words, *options.split()], stdout=file
    ) as tool:
        for sender, frame in messages:
            size = path.stat().st_size
            os.write(ports[sender][0], frame)
            wait_until(lambda: f"{frame[-1]:02X}".encode() in path.read_bytes()[size:])
        tool.terminate()
    assert read(path.read_bytes()) == messages


HOST_PROGRAM = """
import os, serial, sys
port = serial.Serial(sys.argv[1], 57600, parity="N", stopbits=2)
command = bytes.fromhex(sys.argv[2])
for size in map(int, sys.argv[3:]):
    os.write(os.open(os.devnull, os.O_WRONLY), command)
    port.write(command)
    os.write(1, port.read(size))
"""


def trace(new_port, tmp_path, messages, options):
    master, port = new_port()
    sizes = [str(len(frame)) for sender, frame in messages if sender == "reader"]
    with subprocess.Popen(
        [
            "strace",
            *options.split(),
            "-o",
            tmp_path / "trace",
            sys.executable,
            "-c",
            HOST_PROGRAM,
            port,
            messages[0][1].hex(),
            *sizes,
        ],
        stdout=subprocess.DEVNULL,
    ):
        for sender, frame in messages:
            if sender == "host":
                receive(master, len(frame))
            else:
                os.write(master, frame)
    return (tmp_path / "trace").read_bytes()


@pytest.mark.parametrize(
    "options, family", [("-xx -y", "m100"), ("-f -tt -xx -y", "r600"), ("-ttt -T -x -yy", "uhfreader"), ("-t", "rf900")]
)
def test_strace_gives_only_the_serial_port(new_port, tmp_path, options, family):
    items = annotate(trace(new_port, tmp_path, conversation(family), options + " -s 256"))
    assert messages_of(items) == conversation(family)
    assert "57600" in items[0]["summary"]
    assert (items[1].get("time") is not None) == ("-t" in options)


def test_strace_cuts_long_strings(new_port, tmp_path):
    output = trace(new_port, tmp_path, conversation("m100"), "-xx -y")
    assert "-s 4096" in uhftap("annotate", "-", stdin=output).stderr


def test_strace_calls_that_other_threads_interrupt():
    (_, command), (_, report) = messages = conversation("m100")[:2]
    escaped = ["".join(f"\\x{byte:02x}" for byte in frame) for frame in (command, report)]
    assert (
        read(
            "[pid 11] read(3</dev/ttyUSB0>,  <unfinished ...>\n"
            f'[pid 12] write(3</dev/ttyUSB0>, "{escaped[0]}", 7) = -1 EAGAIN (Resource temporarily unavailable)\n'
            f'[pid 12] write(3</dev/ttyUSB0>, "{escaped[0]}", 7 <unfinished ...>\n'
            '[pid 13] write(1</dev/pts/0>, "hello", 5) = 5\n'
            "[pid 12] <... write resumed>) = 7\n"
            f'[pid 11] <... read resumed>"{escaped[1]}", 64) = 24\n'
        )
        == messages
    )
