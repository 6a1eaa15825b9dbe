"""The password. Guesses are slowed, but no number of wrong ones bars an address: a class may share it."""

import contextlib
import hmac
import secrets
import threading
import time
from collections import Counter
from collections.abc import Iterator

from flask import Response, after_this_request, request
from werkzeug.exceptions import TooManyRequests

PAUSE = 0.5
"""The seconds for which a wrong password holds up the next try from its address."""
MAX_IN_LINE, MAX_FROM_ONE_ADDRESS = 32, 24
_COOKIE = "gcdash-admitted"


class Password:
    """Tries from one address are judged in turn, the right ones too, or a quick answer would tell them apart.

    A browser that has once been right gets a cookie, with which it skips the line.
    """

    def __init__(self, password: str, prefix: str) -> None:
        self._password, self._prefix = password.encode(errors="surrogateescape"), prefix
        self._ticket = secrets.token_hex(16)  # owes nothing to the password, so it is no way to test a guess
        self._books = threading.Lock()
        self._waiting: Counter[str] = Counter()
        self._turns: dict[str, threading.Lock] = {}

    def admits(self) -> bool:
        """Whether this request holds the password. Raises `TooManyRequests` if the line is full."""
        if not request.authorization:
            return False
        right = hmac.compare_digest((request.authorization.get("password") or "").encode(), self._password)
        if right and hmac.compare_digest(request.cookies.get(_COOKIE, "").encode(), self._ticket.encode()):
            return True
        with self._turn(request.remote_addr or ""):
            if right:
                after_this_request(self._give_ticket)
            else:
                time.sleep(PAUSE)
        return right

    def _give_ticket(self, response: Response) -> Response:
        response.set_cookie(_COOKIE, self._ticket, path=self._prefix, httponly=True, samesite="Lax")
        return response

    @contextlib.contextmanager
    def _turn(self, address: str) -> Iterator[None]:
        with self._books:
            if self._waiting[address] >= MAX_FROM_ONE_ADDRESS or self._waiting.total() >= MAX_IN_LINE:
                raise TooManyRequests
            self._waiting[address] += 1
            turn = self._turns.setdefault(address, threading.Lock())
        try:
            with turn:
                yield
        finally:
            with self._books:
                self._waiting[address] -= 1
                if not self._waiting[address]:
                    del self._waiting[address], self._turns[address]
