"""A capture started from Wireshark's own list of interfaces, through real tshark."""
import os
import re
import signal
import subprocess

import pytest

import wire
from product import PROGRAM, UNPRIVILEGED, tshark_environment, uhftap
from rig import PATIENCE, End, packets_in, pass_through, settings_in, wait_for

INTERFACE = ("--extcap-interface", "uhftap")


@pytest.fixture(name="desk")
def desk_fixture(open_rig):
    """The program is linked into an extcap folder, as an install does it."""
    (open_rig.folder / "extcap").mkdir()
    (open_rig.folder / "extcap/uhftap").symlink_to(open_rig.folder / "uhftap")
    return open_rig


def tshark(desk, *words, **settings):
    preferences = [word for name, value in settings.items() for word in ("-o", f"extcap.uhftap.{name}:{value}")]
    environment = tshark_environment() | {"WIRESHARK_EXTCAP_DIR": str(desk.folder / "extcap")}
    return desk.spawn([*UNPRIVILEGED, "tshark", "-n", "-l", *preferences, *words], env=environment, bufsize=0,
                      stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def open_device(desk):
    device = desk.device()
    os.fchmod(device.slave, 0o666)
    return device


def test_tshark_lists_the_interface(desk):
    assert b"uhftap (UHF RFID reader line)" in tshark(desk, "-D").communicate(timeout=PATIENCE)[0]


def test_tshark_relays_and_decodes_live_and_the_link_goes_with_it(desk):
    reader = open_device(desk)
    process = tshark(desk, "-i", "uhftap", "-Y", "uhf.epc", "-T", "fields", "-e", "uhf.epc",
                     reader=reader.path, host=f"pty:{desk.link}", baud=57600)
    wait_for(desk.link.exists)
    program = desk.program()
    pass_through(program, reader, wire.inventory("m100"))
    pass_through(reader, program, wire.tag_report("m100"))
    assert reader.baud() == 57600
    output, line = End(process.stdout.fileno()), b""
    while not line.endswith(b"\n"):
        line += output.read(1)
    assert line.decode().replace(":", "").strip().lower() == wire.EPC.hex()
    process.send_signal(signal.SIGINT)
    assert process.wait(PATIENCE) == 0
    wait_for(lambda: not desk.link.is_symlink())
    assert b"extcap" not in process.stderr.read()


def test_tshark_taps_a_bus(desk):
    bus = open_device(desk)
    process = tshark(desk, "-i", "uhftap", "-c", "2", "-T", "fields", "-e", "frame.len", bus=bus.path, baud=9600)
    wait_for(lambda: bus.baud() == 9600)
    bus.write(b"abc")
    assert process.communicate(timeout=PATIENCE)[0].split() == [b"15", b"11"]


@pytest.mark.parametrize("settings, reason", (({}, b"cannot open"), ({"dtr": "high"}, b"--dtr cannot be")))
def test_tshark_shows_why_a_capture_cannot_start(desk, settings, reason):
    process = tshark(desk, "-i", "uhftap", reader=desk.folder / "missing", host=f"pty:{desk.link}", **settings)
    assert reason in process.communicate(timeout=PATIENCE)[1]


def test_the_answers_follow_the_grammar():
    assert re.fullmatch(r"extcap \{version=[\d.]+\}\ninterface \{value=uhftap\}\{display=.+\}\n",
                        uhftap("--extcap-interfaces", "--extcap-version=4.0").stdout)
    assert uhftap("--extcap-dlts", *INTERFACE).stdout.startswith("dlt {number=147}")
    dialog = uhftap("--extcap-config", *INTERFACE).stdout
    assert all(re.fullmatch(r"(arg|value) (\{[a-z]+=[^{}]+\})+", line) for line in dialog.splitlines())
    calls = re.findall(r"\{call=(.*?)\}", dialog)
    assert {"--reader", "--host", "--baud"} <= set(calls) <= set(uhftap("record", "--help").stdout.split())


def test_fields_that_were_left_alone_or_emptied_count_as_not_given(rig):
    bus, fifo = rig.device(), rig.folder / "fifo"
    os.mkfifo(fifo)
    process = rig.spawn([PROGRAM, "--capture", *INTERFACE, "--fifo", fifo, "--reader", "/dev/ttyUSB0", "--host", "",
                         "--bus", bus.path, "--protocol", "auto", "--dtr", "auto", "--parity", "even"])
    with open(fifo, "rb") as wireshark:
        process.terminate()
        assert settings_in(packets_in(wireshark.read())) == [(115200, 8, b"E", 1)]
    assert process.wait(PATIENCE) == 0


def test_only_an_empty_capture_filter_is_valid():
    assert uhftap(*INTERFACE, "--extcap-capture-filter", "").stdout == ""
    assert uhftap(*INTERFACE, "--extcap-capture-filter", "port 80").stdout != ""


def test_another_interface_is_refused():
    assert "eth0" in uhftap("--extcap-dlts", "--extcap-interface", "eth0", status=2).stderr
