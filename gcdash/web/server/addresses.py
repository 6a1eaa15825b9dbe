"""Where the server listens, and the addresses by which other devices reach it."""

import errno
import ipaddress
import os
import re
import socket
from urllib.parse import urlsplit

import psutil

from gcdash.model.errors import InputError
from gcdash.web.server.settings import Settings

_EVERYWHERE = ("0.0.0.0", "::")
# Adapters of containers, virtual machines and VPNs, as Linux, macOS and Windows name them.
_VIRTUAL = re.compile(r"^(docker|br-|bridge|lx[cd]br|v[a-z]|u?tun|tap|wg|zt|ppp|ipsec)|vpn|tailscale", re.I)


def listen(settings: Settings) -> socket.socket:
    """Claim the port, so that a clash is reported before anything slow is done."""
    try:
        return socket.create_server(
            (settings.host, settings.port),
            family=socket.AF_INET6 if ":" in settings.host else socket.AF_INET,
            dualstack_ipv6=settings.host == "::" and socket.has_dualstack_ipv6(),
            backlog=1024,
        )
    except (OSError, TypeError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        taken = getattr(error, "errno", None) == errno.EADDRINUSE
        advice = " If gcdash is not running already, choose another with --port." if taken else ""
        raise InputError(f"Cannot listen on {settings.host} port {settings.port}: {cause}.{advice}") from None


def greeting(settings: Settings) -> str:
    """What to type into a browser, here and on other devices."""
    everywhere = settings.host in _EVERYWHERE
    here = _origin("localhost" if everywhere else settings.host, settings) + settings.url_prefix
    lines = [f"gcdash is at {here} (Ctrl-C stops it)"]
    if everywhere:
        urls = [_origin(host, settings) + settings.url_prefix for host in _outward_hosts(settings)]
        unknown = "this computer's name or network address, in place of localhost"
        lines.append(f"Students on the same network type {urls[0] if urls else unknown}")
        if urls[1:]:
            lines.append(f"If that fails, they can try {' or '.join(urls[1:])}")
    return "\n".join(lines)


def link_for_others(link: str, settings: Settings) -> str | None:
    """A page's whole address in a form that another device can open, or None if there is none."""
    try:
        parts = urlsplit(link)
    except ValueError:
        return None
    if not _is_local(parts.hostname or "localhost"):
        return link
    hosts = _outward_hosts(settings)  # looked up anew, since a laptop moves between networks
    return _origin(hosts[0], settings) + parts._replace(scheme="", netloc="").geturl() if hosts else None


def _origin(host: str, settings: Settings) -> str:
    return f"http://{f'[{host}]' if ':' in host else host}:{settings.port}"


def _is_local(host: str) -> bool:
    """Whether this name means the device on which it is typed."""
    try:
        return host in _EVERYWHERE or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.rpartition(".")[2] == "localhost"


def _outward_hosts(settings: Settings) -> list[str]:
    """The addresses on which the server listens that others may reach, the likeliest first."""
    if settings.host not in _EVERYWHERE:
        return [] if _is_local(settings.host) else [settings.host]
    if "container" in os.environ:  # set in the image, whose own addresses are not its host's
        return []
    try:
        running = {name for name, state in psutil.net_if_stats().items() if state.isup}
        adapters = psutil.net_if_addrs()
    except OSError:
        return []
    found = [
        (name, ipaddress.ip_address(entry.address))
        for name, entries in adapters.items()
        for entry in entries
        if name in running and entry.family == socket.AF_INET and not _is_local(entry.address)
    ]
    found.sort(key=lambda item: (item[1].is_link_local, bool(_VIRTUAL.search(item[0]))))
    return [str(address) for _, address in found]
