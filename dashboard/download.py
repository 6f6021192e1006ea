"""Fetching the live feed, within a time and a size.

An address may hold a key too, so no fault quotes the address or the other server's words.
"""

import socket
import ssl
import zlib
from dataclasses import dataclass, field
from http.client import HTTPException, HTTPMessage, HTTPResponse
from time import monotonic
from typing import IO
from urllib.error import HTTPError, URLError
from urllib.parse import urlsplit
from urllib.request import HTTPRedirectHandler, Request, build_opener

SCHEMES = ("http", "https")
MOST_MB = 32
_CHUNK = 2**16
_GZIP = b"\x1f\x8b"


class DownloadError(Exception):
    """Why nothing could be fetched, in words that any user of the page may see."""


@dataclass(frozen=True)
class Download:
    url: str = field(repr=False)
    secret_headers: dict[str, str] = field(default_factory=dict, repr=False)
    """Sent to the address's own server, and to no other that it redirects to."""
    timeout_s: float = 10
    most_bytes: int = MOST_MB * 2**20

    def fetch(self) -> bytes:
        """The content, unpacked if it is gzipped. Raises `DownloadError`."""
        request = Request(self.url, headers={"User-Agent": "Turnout", "Accept-Encoding": "gzip"})
        _add_secrets(request, self.secret_headers)
        deadline = monotonic() + self.timeout_s
        try:
            with build_opener(_Redirects(self)).open(request, timeout=self.timeout_s) as response:
                return self._unpacked(self._read(response, deadline))
        except HTTPError as error:
            error.close()
            advice = " Check the key and its header." if error.code in (401, 403) else ""
            raise DownloadError(f"Its server answered with error {error.code}.{advice}") from None
        except (OSError, HTTPException, ValueError, zlib.error) as error:
            cause = error.reason if isinstance(error, URLError) else error
            raise DownloadError(self._words(cause)) from None

    def _read(self, response: HTTPResponse, deadline: float) -> bytes:
        content = bytearray()
        while chunk := response.read1(_CHUNK):
            content += chunk
            self._require_small(len(content))
            if monotonic() > deadline:
                raise TimeoutError
        if response.length:
            raise HTTPException
        return bytes(content)

    def _unpacked(self, content: bytes) -> bytes:
        if not content.startswith(_GZIP):
            return content
        unpacker = zlib.decompressobj(wbits=16 + zlib.MAX_WBITS)
        content = unpacker.decompress(content, self.most_bytes + 1)
        self._require_small(len(content))
        if not unpacker.eof:
            raise HTTPException
        return content

    def _require_small(self, size: int) -> None:
        if size > self.most_bytes:
            raise DownloadError(f"It is larger than {self.most_bytes / 2**20:g} MB.")

    def _words(self, cause: object) -> str:
        match cause:
            case TimeoutError():
                return f"Its server did not answer within {self.timeout_s:g} s."
            case ssl.SSLCertVerificationError():
                return "Its server’s certificate is not trusted."
            case socket.gaierror():
                return "Its server’s name was not found."
            case HTTPException() | zlib.error():
                return "Its server’s answer was cut short or garbled."
            case _:
                return "Its server cannot be reached."


class _Redirects(HTTPRedirectHandler):
    def __init__(self, download: Download) -> None:
        self._download = download

    def redirect_request(
        self, req: Request, fp: IO[bytes], code: int, msg: str, headers: HTTPMessage, newurl: str
    ) -> Request | None:
        # The base class would read the redirect's own body, however long.
        fp.close()
        if urlsplit(newurl).scheme not in SCHEMES:
            raise DownloadError("Its server redirects to an address that is not http or https.")
        onward = super().redirect_request(req, fp, code, msg, headers, newurl)
        if onward and _server_of(newurl) == _server_of(self._download.url):
            _add_secrets(onward, self._download.secret_headers)
        return onward


def _add_secrets(request: Request, headers: dict[str, str]) -> None:
    for name, value in headers.items():
        request.add_unredirected_header(name, value)


def _server_of(url: str) -> tuple[str, str | None, int]:
    parts = urlsplit(url)
    return parts.scheme, parts.hostname, parts.port or (443 if parts.scheme == "https" else 80)
