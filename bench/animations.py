"""Writes the GIF files that seed the searches of `seeded-bugs`."""

import random
import struct
from pathlib import Path

CLEAR, END = 128, 129


def frame(rng: random.Random, side: int, palette_bits: int) -> bytes:
    """A square of noise, with a palette of its own unless that has no bits."""
    control = b"\x21\xf9\x04" + struct.pack("<BHBB", 4, 10, 0, 0)
    descriptor = b"," + struct.pack("<4HB", 0, 0, side, side, palette_bits and 0x80 | palette_bits - 1)
    palette = rng.randbytes(3 << palette_bits) if palette_bits else b""
    # Clearing the table at each row keeps every code at one byte.
    rows = [bytes([side + 1, CLEAR, *(rng.randrange(4) for _ in range(side))]) for _ in range(side)]
    return control + descriptor + palette + b"\x07" + b"".join(rows) + bytes([1, END, 0])


def animation(frames: int, side: int, palette_bits: int) -> bytes:
    rng = random.Random(frames)
    screen = b"GIF89a" + struct.pack("<2H3B", side, side, 0x81, 0, 0) + rng.randbytes(12)
    loop = b"\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00" if frames > 1 else b""
    return screen + loop + b"".join(frame(rng, side, palette_bits) for _ in range(frames)) + b";"


def write(folder: Path) -> Path:
    folder.mkdir()
    for name, shape in {"still": (1, 16, 0), "short": (3, 4, 2), "long": (16, 8, 8)}.items():
        (folder / f"{name}.gif").write_bytes(animation(*shape))
    return folder
