"""One conversation, written in each kind of input."""
import gzip
import random

import bus_captures as bus
import wire
from wire import HOST, READER

# Bytes that a stream in Windows' text mode would change or stop at.
EPC = bytes.fromhex("30750D0A1A0A5904E3D50D70")
EPC_TEXT = EPC.hex().upper().encode()


def conversation(family="m100", rounds=3):
    return [(HOST, wire.inventory(family)), (READER, wire.tag_report(family, EPC))] * rounds


def sscom_log(encoding):
    marks = {HOST: "发→◇", READER: "收←◆"}
    return "".join(f"[10:15:{second:02}.250]{marks[sender]}{data.hex(' ').upper()} \r\n"
                   for second, (sender, data) in enumerate(conversation())).encode(encoding)


def carried_by(carrier):
    messages = [("host" if sender == HOST else "reader", data) for sender, data in conversation()]
    return bus.pcapng(carrier.talk(messages), carrier.link_type)


def troubled_tcp(seed, loss):
    """200 tag reports in segments that overlap, come twice, late or never, while the sequence number wraps."""
    chance = random.Random(seed)
    connection = bus.TcpConnection(first_number=2**32 - 2000)
    opening, first = connection.open(), connection.numbers["reader"]
    stream = wire.tag_report("m100", EPC) * 200
    pieces, at = [], 0
    while at < len(stream):
        size = chance.randint(1, 60)
        for _ in range(0 if chance.random() < loss else chance.choice([1, 1, 2])):
            start = max(0, at - chance.choice([0, 0, 7]))
            connection.numbers["reader"] = first + start
            piece = connection.segment("reader", stream[start:at + size + chance.choice([0, 0, 9])])
            pieces.append((at + chance.randint(0, 150), piece))
        at += size
    return bus.pcapng([*opening, *(piece for _, piece in sorted(pieces))], connection.link_type)


INPUTS = {
    **{f"{family}.pcapng": wire.capture(conversation(family)) for family in wire.FAMILIES},
    **{f"{encoding}.txt": sscom_log(encoding) for encoding in ("gbk", "utf-8", "utf-8-sig", "utf-16", "utf-16-be")},
    "long.pcapng.gz": gzip.compress(wire.capture(conversation(rounds=700))),
    "log.txt.gz": gzip.compress(sscom_log("gbk")),
    "cut.pcapng": wire.capture(conversation())[:-9],
    "year-2055.pcapng": wire.pcapng((10**18, wire.packet(*read)) for read in conversation()),
    "classic.pcap": bus.pcap([wire.packet(*read) for read in conversation()], 147),
    "raw.bin": b"".join(data for _, data in conversation()),
    "usbpcap.pcapng": carried_by(bus.UsbDevice(bus.USBPCAP)),
    "usbmon.pcapng": carried_by(bus.UsbDevice(bus.USBMON_MMAPPED)),
    "tcp.pcapng": carried_by(bus.TcpConnection()),
    "tcp-raw-ipv6.pcapng": carried_by(bus.TcpConnection(bus.RAW_IP, ipv6=True)),
}
