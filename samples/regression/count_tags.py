#!/usr/bin/env python3
"""Sets an M100 reader's power, runs one inventory and prints the tags: the program under test."""
import argparse
import os
import struct

import serial

SET_POWER, INVENTORY, GET_POWER = 0xB6, 0x22, 0xB7


def send(port: serial.Serial, code: int, body: bytes = b"") -> None:
    summed = struct.pack(">BBH", 0, code, len(body)) + body
    port.write(b"\xbb" + summed + bytes([sum(summed) % 256, 0x7E]))


def receive(port: serial.Serial) -> tuple[int, bytes]:
    """The next frame's code and body."""
    header = port.read(5)
    if len(header) < 5:
        raise SystemExit("the reader does not answer")
    code, length = struct.unpack(">xxBH", header)
    return code, port.read(length + 2)[:-2]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("port", nargs="?", default=os.environ.get("UHFTAP_PORT", "/dev/ttyUSB0"))
    parser.add_argument("--power", type=int, default=20, help="in dBm")
    arguments = parser.parse_args()
    with serial.Serial(arguments.port, 115200, timeout=5) as port:
        send(port, SET_POWER, struct.pack(">H", 100 * arguments.power))
        receive(port)
        # No frame ends an inventory, but the answer to the next command follows its last tag.
        send(port, INVENTORY)
        send(port, GET_POWER)
        while (frame := receive(port))[0] != GET_POWER:
            if frame[0] == INVENTORY:
                print(frame[1][3:-2].hex().upper())


if __name__ == "__main__":
    main()
