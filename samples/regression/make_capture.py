#!/usr/bin/env python3
"""Writes good.pcapng, the synthetic conversation that count_tags.py is tested against."""
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "tests" / "e2e"))

from wire import EPC, HOST, MS, READER, capture, m100, tag_report  # noqa: E402

READS = [
    (HOST, m100(0, 0xB6, "07D0")),
    (READER, m100(1, 0xB6, "00")),
    (HOST, m100(0, 0x22)),
    (HOST, m100(0, 0xB7)),
    (READER, tag_report("m100", EPC)),
    (READER, tag_report("m100", bytes.fromhex("E2801160600002054CC2096F"), rssi=0x42)),
    (READER, m100(1, 0xB7, "07D0")),
]

if __name__ == "__main__":
    (HERE / "good.pcapng").write_bytes(capture(READS, gap_ns=8 * MS))
