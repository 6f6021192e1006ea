"""Telling whether what was stored with gzip is still what was stored."""

import gzip
import zlib

_intact: set[tuple[int, int]] = set()


def unzipped(packed: bytes) -> bytes:
    """The content, or nothing if it is cut short or fails its checksum."""
    try:
        return gzip.decompress(packed)
    except (OSError, EOFError, zlib.error):
        return b""


def is_intact(packed: bytes) -> bool:
    """Lists ask this of every entry, so the same bytes are unpacked only once."""
    fingerprint = len(packed), zlib.crc32(packed)
    if fingerprint not in _intact and unzipped(packed):
        _intact.add(fingerprint)
    return fingerprint in _intact
