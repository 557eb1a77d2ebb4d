"""Synthetic logs of one conversation, in the layouts of terminal programs, debug prints and logic analysers."""
import datetime
import json

import wire
from product import annotate

START = datetime.datetime(2026, 1, 22, 12, 0, 1, 123000, datetime.timezone.utc)
STEP = datetime.timedelta(milliseconds=27)
# Its text column reads as hex, and as a direction mark.
TEXT_EPC = b"ab 12 CD TX "


def conversation(family):
    """(sender, frame) pairs."""
    return [
        ("host", wire.inventory(family)),
        ("reader", wire.tag_report(family)),
        ("host", wire.inventory(family)),
        ("reader", wire.tag_report(family, TEXT_EPC * 2)),
    ]


def cut(messages, size):
    return [(sender, data[at : at + size]) for sender, data in messages for at in range(0, len(data), size)]


def messages_of(items):
    """What the items hold, in the form of `conversation`. Anything that is no frame shows by its kind."""
    return [
        (item["direction"] if item["kind"] == "frame" else item["kind"], bytes.fromhex(item["hex"]))
        for item in items
        if item["kind"] != "event"
    ]


def read(text, *words):
    return messages_of(annotate(text.encode() if isinstance(text, str) else text, *words))


def spaced(data, separator=" ", form="02X"):
    return separator.join(format(byte, form) for byte in data)


def signed(data):
    return str([byte - 256 * (byte > 127) for byte in data])


def text_column(data, last=126):
    return "".join(chr(byte) if 32 <= byte <= last and not 127 <= byte <= 160 else "." for byte in data)


def rows(data):
    return [(at, data[at : at + 16]) for at in range(0, len(data), 16)]


def clock(time):
    return f"{time:%H:%M:%S.%f}"[:-3]


class Message:
    def __init__(self, index, sender, data, start):
        self.index, self.data, self.time = index, data, start + index * STEP
        self.seconds = 1.123 + index * 0.027
        self.is_host = sender == "host"

    def pick(self, from_host, from_reader):
        return from_host if self.is_host else from_reader


def eltima(m):
    return f"[{m.time:%d/%m/%Y %H:%M:%S}] {m.pick('Written', 'Read')} data (COM3) " + "".join(
        f"\n    {spaced(row, form='02x'):50}{text_column(row, 255):17}" for _, row in rows(m.data)
    )


def esp_idf(m):
    return "\n".join(
        f"\x1b[0;32mI ({m.seconds * 1000:.0f}) {m.pick('TX', 'RX')}: {0x3ffb0000 + at:#x}   "
        f"{spaced(row[:8], form='02x'):25}{spaced(row[8:], form='02x'):25}|{text_column(row)}|\x1b[0m"
        for at, row in rows(m.data)
    )


def request_answer(m):
    return f"\n{m.pick('Request', 'Answer')}: {m.time:%d.%m.%Y} {clock(m.time)}64 (+0.0270 seconds)\n" + "".join(
        f"\n {spaced(row):50}{text_column(row, 255)}" for _, row in rows(m.data)
    )


def portmon(m, second_column="0.00000335", gap="\t"):
    before = [str(3 * m.index), second_column, "demo.exe"]
    return (
        gap.join([*before, "IRP_MJ_READ", "Serial0", "TIMEOUT", "Length 0: "])
        + "\n"
        + gap.join(
            [
                *before,
                m.pick("IRP_MJ_WRITE", "IRP_MJ_READ"),
                "Serial0",
                "SUCCESS",
                f"Length {len(m.data)}: {spaced(m.data)} ",
            ]
        )
    )


def per_byte(m, row):
    return "\n".join(row(m.seconds + at * 87e-6, byte) for at, byte in enumerate(m.data))


SALEAE_1 = "Time [s],Value,Parity Error,Framing Error"
SALEAE_2 = 'name,type,start_time,duration,"data"'
HEADERS = {
    "saleae-1": SALEAE_1,
    "saleae-1 decimal": SALEAE_1,
    "saleae-2": SALEAE_2,
    "saleae-2 names": SALEAE_2,
    "saleae-2 iso": SALEAE_2,
    "table": "time,direction,data",
}

LAYOUTS = {
    "arduino": lambda m: spaced(m.data, form="X") + " ",
    "braces": lambda m: "".join(f"{{{byte:02X}}}" for byte in m.data),
    "c-array": lambda m: f"uint8_t frame[] = {{{spaced(m.data, ', ', '#04x')}}};",
    "compact": lambda m: m.data.hex(),
    "docklight": lambda m: f"{m.time:%d.%m.%Y} {clock(m.time)} [{m.pick('TX', 'RX')}] - {spaced(m.data)} ",
    "docklight us": lambda m: f"1/22/2026 {m.time:%I:%M:%S}{clock(m.time)[-4:]} PM "
    f"[{m.pick('TX', 'RX')}] - {spaced(m.data)}",
    "docklight no date": lambda m: f"{clock(m.time)} [{m.pick('TX', 'RX')}] - {spaced(m.data)}",
    "dotnet": lambda m: f"{m.pick('Send', 'Recv')}: {spaced(m.data, '-')}",
    "eltima": eltima,
    "esp-idf": esp_idf,
    "esphome": lambda m: f"[{clock(m.time)}][D][uart_debug:114]: {m.pick('>>>', '<<<')} {spaced(m.data, ':')}",
    "java": lambda m: signed(m.data),
    "java toHexString": lambda m: " ".join(f"{'ffffff' * (byte > 127)}{byte:x}" for byte in m.data),
    "logcat": lambda m: f"{m.time:%m-%d} {clock(m.time)} 4120-4188/com.example.dock D/Serial: "
    f"{m.pick('send', 'recv')} {signed(m.data)}",
    "node": lambda m: f"<Buffer {spaced(m.data, form='02x')}>",
    "portmon": portmon,
    "portmon pasted": lambda m: portmon(m, f"{m.time:%I:%M:%S} PM", " "),
    "python-bytes": lambda m: repr(m.data),
    "python-list": lambda m: f"{m.pick('SEND', 'RECV')}: {spaced(m.data, form='#x')}",
    "request-answer": request_answer,
    "saleae-1": lambda m: per_byte(m, lambda time, byte: f"{time:.15f},0x{byte:02X},,"),
    "saleae-1 decimal": lambda m: per_byte(m, lambda time, byte: f"{time - 1.14:E},{byte},,"),
    "saleae-2": lambda m: per_byte(
        m, lambda time, byte: f'"{m.pick("TX", "RX")}","data",{time:.7f},8.25e-05,0x{byte:02X}'
    ),
    "saleae-2 names": lambda m: per_byte(
        m, lambda time, byte: f'"Async Serial{m.pick(" [1]", "")}","data",{time:.7f},8.25e-05,0x{byte:02X}'
    ),
    "saleae-2 iso": lambda m: per_byte(
        m,
        lambda time, byte: f'"{m.pick("TX", "RX")}","data",2026-01-22T13:00:{time:012.9f}+01:00,8.25e-05,0x{byte:02X}',
    ),
    "sigrok": lambda m: per_byte(m, lambda time, byte: f"uart-1: {byte:02X}"),
    "sigrok samples": lambda m: per_byte(
        m,
        lambda time, byte: f"{time * 1e6:.0f}-{time * 1e6 + 69:.0f} uart-{m.pick(2, 1)}: {byte:02X}\nuart-1: Stop bit",
    ),
    "spaced": lambda m: spaced(m.data),
    "sscom": lambda m: f"[{clock(m.time)}]{m.pick('发→◇', '收←◆')}{spaced(m.data)} {m.pick('□', '')}",
    "sscom-english": lambda m: f"[{clock(m.time)}]{m.pick('OUT→◇', 'IN←◆')}{spaced(m.data)} ",
    "sscom misread": lambda m: LAYOUTS["sscom-english"](m).encode("gbk").decode("latin-1"),
    "uartassist": lambda m: f"[{m.time:%Y-%m-%d} {clock(m.time)}]# {m.pick('SEND', 'RECV')} HEX>\n{spaced(m.data)} \n",
    "uartassist counts": lambda m: f"[{m.time:%Y-%m-%d} {clock(m.time)}]# {m.pick('SEND', 'RECV')} HEX/{len(m.data)} "
    f"{m.pick('>>>', '<<<')}\n{spaced(m.data)}\n",
    "uartassist network": lambda m: f"[{m.time:%Y-%m-%d} {clock(m.time)}]# "
    f"{m.pick('SEND HEX TO', 'RECV HEX FROM')} 192.0.2.10 :4001>\n{spaced(m.data)}\n",
    # The rest are nobody's in particular, and have no code of their own in the product.
    "arduino monitor": lambda m: f"{clock(m.time)} -> {spaced(m.data, form='X')}",
    "arrows": lambda m: f"{m.pick('->', '<-')} {spaced(m.data)}",
    "parties": lambda m: f"{m.seconds:10.6f} {m.pick('host -> reader', 'reader -> host')}: {spaced(m.data, ',')}",
    "python logging": lambda m: f"{m.time:%Y-%m-%d %H:%M:%S},{clock(m.time)[-3:]} DEBUG rfid.port "
    f"{m.pick('sent', 'received')} {len(m.data)} bytes: {m.data.hex()}",
    "json": lambda m: json.dumps({"time": m.time.timestamp(), "dir": m.pick("tx", "rx"), "data": m.data.hex()}),
    "table": lambda m: f"{m.time.isoformat()},{m.pick('TX', 'RX')},{spaced(m.data)}",
    "length column": lambda m: f"{m.pick('TX', 'RX')} {len(m.data):02} {spaced(m.data)}",
    "index column": lambda m: f"{m.index + 8} {spaced(m.data)}",
    "millis column": lambda m: f"{m.seconds * 1000:.0f} {m.data.hex()}",
    "glued prefixes": lambda m: spaced(m.data, "", "#04x"),
    "length behind": lambda m: f"{m.pick('TX', 'RX')}: {spaced(m.data)} ({len(m.data)} bytes)",
    "millis": lambda m: f"{m.seconds * 1000:.0f}\t{m.pick('W', 'R')}\t{spaced(m.data)}",
    "unsigned": lambda m: spaced(m.data, form="d"),
    "escapes": lambda m: f'{m.pick("write", "read")} "' + "".join(f"\\x{byte:02X}" for byte in m.data) + '"',
    "java casts": lambda m: "{" + ", ".join(f"(byte) 0x{byte:02X}" for byte in m.data) + "},",
    "quoted list": lambda m: str([hex(byte) for byte in m.data]),
    "angle brackets": lambda m: "".join(f"<{byte:02X}>" for byte in m.data),
    "dollars": lambda m: "".join(f"${byte:02X}" for byte in m.data),
    "kernel": lambda m: "\n".join(
        f"[{m.seconds:12.6f}] rfid {m.pick('tx', 'rx')}: {at:08x}: " f"{spaced(row, form='02x'):49}{text_column(row)}"
        for at, row in rows(m.data)
    ),
    "headed dump": lambda m: m.pick("Request:", "Response:")
    + "".join(f"\n{at:04X}  {spaced(row):50}{text_column(row)}" for at, row in rows(m.data)),
    "wrapped": lambda m: f"{clock(m.time)} {m.pick('TX', 'RX')} "
    + "\n    ".join(spaced(row) for _, row in rows(m.data)),
}


def log(layout, messages, start=START, between=()):
    """`between` holds lines that go before each message in turn."""
    lines = []
    for index, (sender, data) in enumerate(messages):
        lines += between[index : index + 1]
        if index == 0 and layout in HEADERS:
            lines.append(HEADERS[layout])
        lines.append(LAYOUTS[layout](Message(index, sender, data, start)))
    return "\n".join(lines) + "\n"
