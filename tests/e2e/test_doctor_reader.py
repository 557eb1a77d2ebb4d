"""Faults that the reader reports or suffers, and what doctor prints around its findings."""
import random
import re

import pytest

import wire
from faults import (QUERY, SAVE, SETTING, capture, exchange, faults_in, findings, healthy, inventory_round, only_fault,
                    write)
from product import uhftap
from wire import FAMILIES, HOST, MS, READER, m100, r600, rf900, uhfreader

every_family = pytest.mark.parametrize("family", FAMILIES)


@pytest.mark.parametrize("reads, port", [
    (exchange(*SETTING["r600"]) + exchange(wire.inventory("r600"), r600(0x89, "22")) * 12, "port 3"),
    (exchange(r600(0x8A, "0001 0101 FF01 FF01 00 01"), r600(0x8A, "01 22"), r600(0x8A, "000000 00000010")) * 4, "port 2"),
    (exchange(uhfreader(0x01, "04 00 00 83 0A"), uhfreader(0x01, "F8")), "port 4"),
    (exchange(uhfreader(0x3F, "82"), uhfreader(0x3F, "00")) + exchange(wire.inventory("uhfreader"), uhfreader(0x01, "F8")), "port 2"),
    ([(READER, uhfreader(0xEE, "28 00000001 01 00 02 00 00000000"))] * 12, "port 3"),
])
def test_antenna_missing_names_the_port(reads, port):
    assert port in only_fault(capture(reads), "antenna-missing")["text"]


def test_an_unused_port_is_not_missing():
    assert findings(capture([(READER, uhfreader(0xEE, "28 00000001 01 00 00 00 0000002A"))] * 12)) == []


@pytest.mark.parametrize("family, cure", [("m100", "Leave out"), ("r600", "0x66"), ("uhfreader", "bit 7"), ("rf900", "differs")])
@pytest.mark.parametrize("timeless", [False, True])
def test_flash_wear_names_the_temporary_command(family, cure, timeless):
    reads = (exchange(*SAVE[family]) + inventory_round(family)) * 12
    assert cure in only_fault(capture(reads, timeless=timeless), "flash-wear")["advice"]


@every_family
def test_what_does_not_wear_the_flash(family):
    command, reply = exchange(*SAVE[family])
    assert findings(capture([command, reply] * 2 + exchange(*SETTING[family]) * 50)) == []
    assert findings(capture([(*command, 3600 * 1000 * MS), reply] * 24)) == []


@pytest.mark.parametrize("family, reply, words", [
    ("m100", m100(1, 0xFF, "BB"), "too little power"), ("m100", m100(1, 0xFF, "B4"), "locked memory"),
    ("m100", m100(1, 0xFF, "16"), "wrong password"), ("m100", m100(1, 0xFF, "B3"), "overrun"),
    ("uhfreader", uhfreader(0x03, "FC 0B"), "too little power"), ("uhfreader", uhfreader(0x03, "FC 04"), "locked memory"),
    ("uhfreader", uhfreader(0x03, "05"), "wrong password"), ("uhfreader", uhfreader(0x03, "FC 03"), "overrun"),
    ("r600", r600(0x82, "40"), "wrong password"), ("r600", r600(0x82, "33"), "write failed"),
    ("rf900", rf900(1, 0x16, "04"), "write failed"),
])
def test_tag_errors_by_cause(family, reply, words):
    finding = only_fault(capture(exchange(write(family), reply)), "tag-errors")
    assert words in finding["text"] and finding["frames"] == [2]


def test_one_weak_write_in_many_is_only_a_note():
    reads = exchange(write("m100"), m100(1, 0x49, "00")) * 30 + exchange(write("m100"), m100(1, 0xFF, "10"))
    assert [(one["id"], one["severity"]) for one in findings(capture(reads))] == [("tag-errors", "note")]


@every_family
@pytest.mark.parametrize("rounds", [3, 200])
@pytest.mark.parametrize("style", [{}, {"blind": True}, {"timeless": True}])
def test_no_tags(family, rounds, style):
    only_fault(capture(inventory_round(family, []) * rounds, **style), "no-tags")


def test_no_tags_shows_the_settings_in_force():
    refused = exchange(m100(0, 0xB6, "0BB8"), m100(1, 0xFF, "0E"))
    reads = (exchange(m100(0, 0xB6, "01F4"), m100(1, 0xB6, "00")) + exchange(*SETTING["m100"])
             + exchange(m100(0, 0x0C, "01 00000020 10 00 ABCD"), m100(1, 0x0C, "00")) + refused + inventory_round("m100", []) * 9)
    text = findings(capture(reads))[0]["text"]
    assert "Power: 5.00 dBm" in text and "Region: Europe" in text and "ABCD" in text


@every_family
def test_empty_rounds_between_tags_are_healthy(family):
    empty = inventory_round(family, []) * 300
    assert findings(capture(empty + inventory_round(family) + empty)) == []


@pytest.mark.parametrize("command, reply", [(r600(0x80, "01"), r600(0x80, "00 0003 0078 00000159")),
                                            (uhfreader(0x18, "0400"), uhfreader(0x18, "00 0002 0001"))])
def test_tags_in_the_readers_buffer_count(command, reply):
    assert findings(capture(exchange(command, reply) * 20)) == []


def test_a_rare_fault_comes_after_a_constant_one():
    reads = exchange(wire.inventory("r600"), r600(0x89, "22")) * 200 + [(READER, r600(0x89, "22")[:-1] + b"\x55")]
    assert [one["id"] for one in faults_in(capture(reads))] == ["antenna-missing", "bad-checksum"]


def test_line_errors():
    events = [(index * MS, wire.packet(READER, b"\x05", kind=2)) for index in range(3)]
    assert "3 parity errors" in only_fault(wire.pcapng(events), "line-errors")["text"]


def test_the_account_opens_the_output():
    command, reply = QUERY["uhfreader"]
    reads = [(HOST, command), (READER, reply, 4 * MS), (HOST, command), (READER, reply, 8 * MS)] + inventory_round("uhfreader")
    text = uhftap("doctor", "-", stdin=capture(reads, baud=57600)).stdout
    for pattern in (r"^Family +uhfreader", r"Model +.*288M", r"Firmware +0\.22", r"Region +E[Uu]", r"Power +20 dBm",
                    r"57600 baud, 8N1", r"Duration +137\.0 ms", r"7 frames .* 3 commands", r"1 read of 1 tag",
                    r"\(0x21\) +2 +2 +4\.0 ms +6\.0 ms +8\.0 ms", r"No fault found\.\n$"):
        assert re.search(pattern, text), text


def test_text_from_the_wire_cannot_steer_the_terminal():
    reads = exchange(m100(0, 0x03, "00"), m100(1, 0x03, b"\x00\x1b[2J\x07M100"))
    text = uhftap("doctor", "-", stdin=capture(reads)).stdout
    assert "M100" in text and "\x1b" not in text and "\x07" not in text


def test_a_flood_of_noise_is_sampled_and_says_so():
    done = uhftap("doctor", "-", stdin=capture([(READER, random.Random(1).randbytes(50_000))] * 16), status=1)
    assert "[noise]" in done.stdout and "too much damage to examine" in done.stderr


def test_an_empty_capture():
    assert [one["id"] for one in findings(capture([]))] == ["no-traffic"]
