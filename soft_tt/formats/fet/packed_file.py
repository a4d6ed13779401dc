"""Packs the original FET file, so that it can be kept inside a problem."""

import base64
import zlib

from soft_tt import limits
from soft_tt.errors import refuse


def pack(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data, 3)).decode()


def unpack(packed: str) -> bytes:
    """Returns the bytes that were packed, or refuses them if they are damaged or too large."""
    stream = zlib.decompressobj()
    try:
        data = stream.decompress(base64.b64decode(packed), limits.UNPACKED_BYTES)
    except (ValueError, zlib.error):
        data = b""
    if not stream.eof:
        raise refuse("", "the FET file that is kept with the problem is damaged", "Solve the .fet file again")
    return data
