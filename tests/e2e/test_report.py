"""`uhftap doctor --html`."""
import html.parser
import re

import pytest

import wire
from faults import QUERY, capture, changed, epc_number, exchange, healthy, inventory_round, write
from product import uhftap
from wire import FAMILIES, HOST, MS, READER, m100

PASSWORD = "C0FFEE42"


class Page(html.parser.HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.source, self.elements, self.attributes, self.text = source, set(), set(), ""
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.elements.add(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.text += data + " "


def report(data, status=1):
    return Page(uhftap("doctor", "-", "--html", "-", stdin=data, status=status).stdout)


def test_the_page_has_every_part_and_needs_nothing_else():
    page = report(capture(healthy("r600", 30) + exchange(wire.inventory("r600"), wire.r600(0x89, "22"))))
    for words in ("antenna-missing", "A0 04 01 89 22 B0", "Reads over time", "RSSI by tag and antenna", "Response times",
                  epc_number(0).hex().upper(), "25.0 ms"):
        assert words in page.text
    assert "svg" in page.elements and not page.elements & {"script", "link", "img", "iframe", "object"}
    assert not page.attributes & {"src", "href"} and not re.search(r"https?:|url\(|@import", page.source)


def test_the_bars_add_up_to_the_reads():
    page = report(capture(inventory_round("m100", [epc_number(1), epc_number(2)]) * 700), status=0)
    assert sum(map(int, re.findall(r": (\d+) reads?</title>", page.source))) == 1400


def test_text_from_the_wire_is_no_markup():
    name = b'</dd><script>alert("x")</script><img src=x>'
    page = report(capture(exchange(m100(0, 0x03, "00"), m100(1, 0x03, b"\0" + name))), status=0)
    assert name.decode() in page.text and not page.elements & {"script", "img"}


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("plant", [
    lambda frame: [(HOST, frame)],
    lambda frame: [(READER, frame)],
    lambda frame: [(HOST, frame), (READER, frame)],
    lambda frame: [(HOST, frame[:-2] + bytes([frame[-2] ^ 1]) + frame[-1:])],
    lambda frame: [(HOST, frame[:-3] + frame[-2:])],
    lambda frame: [(HOST, frame[1:])],
    lambda frame: [(HOST, frame + b"\r\n")],
    lambda frame: [(HOST, frame.hex(" ").encode())],
    lambda frame: [(HOST, frame.decode("latin-1").encode())],
    lambda frame: [(HOST, frame), (READER, bytes(byte ^ 0xFF for byte in frame))],
], ids=["unanswered", "swapped", "echoed", "flipped", "short", "headless", "newline", "hex", "utf-8", "noise"])
def test_no_password_is_shown(family, plant):
    page = report(capture(exchange(*QUERY[family]) + plant(write(family, PASSWORD)) * 8 + exchange(*QUERY[family])))
    shown = re.sub(r"\s", "", page.source).upper()
    secret = bytes.fromhex(PASSWORD)
    assert "behind this" in page.text
    for form in (secret, secret[:3], secret[1:], secret.hex(" ").encode(), secret.decode("latin-1").encode()):
        assert form.hex().upper() not in shown


def test_a_password_read_from_a_tag_is_not_shown():
    reads = exchange(m100(0, 0x39, "00000000 00 0002 0002"), m100(1, 0x39, f"0E 3000 {wire.EPC.hex()} {PASSWORD}"))
    page = report(capture([(HOST + READER - sender, frame) for sender, frame in reads]))
    assert wire.EPC.hex().upper() in page.text and PASSWORD not in re.sub(r"\s", "", page.source)


def test_the_page_stays_small_with_many_tags_links_and_findings():
    packets = []
    for link in range(256):
        reads = changed(healthy("m100", 12), HOST, lambda frame: frame + b"\n")
        reads += inventory_round("m100", [epc_number(40 * link + number) for number in range(40)])
        packets += [(len(packets) * MS, wire.packet(*read, link=link)) for read in reads]
    page = report(wire.pcapng(packets))
    assert len(page.source) < 300_000
    assert "100 of 10,240 tags" in page.text and "first 50 findings" in page.text and "first 16 links" in page.text


def test_no_file_is_replaced_without_force(tmp_path):
    source, path = tmp_path / "site.pcapng", tmp_path / "report.html"
    source.write_bytes(capture(healthy("m100")))
    path.write_text("earlier")
    assert "--force" in uhftap("doctor", source, "--html", path, status=2).stderr and path.read_text() == "earlier"
    assert "is the input" in uhftap("doctor", source, "--html", source, "--force", status=2).stderr
    assert "No fault found" in uhftap("doctor", source, "--html", path, "--force").stdout
    assert "site.pcapng" in path.read_text() and str(tmp_path) not in path.read_text()
