"""The address at which a student's phone can reach this server."""

import socket
from ipaddress import ip_address
from typing import NamedTuple
from urllib.parse import urlsplit

import psutil

_EVERY_INTERFACE = (None, "", "0.0.0.0", "::")
# Containers, virtual machines and VPNs, by how their interfaces' names start.
_VIRTUAL = ("docker", "br-", "bridge", "veth", "vir", "vbox", "vm", "tun", "utun", "tap", "wg")


class Reach(NamedTuple):
    """The addresses of the students' page, likeliest first.

    With a `problem`, they work on this computer alone, and `command` is the remedy if there is one.
    """

    addresses: list[str]
    problem: str = ""
    command: str = ""


def reach(page_url: str, listening_on: str | None, path: str = "/join") -> Reach:
    """Work it out from the address of the teacher's page, and the one that the server is on."""
    url = urlsplit(page_url)
    port = f":{url.port}" if url.port else ""
    as_typed = [f"{url.scheme}://{url.netloc.rpartition('@')[2]}{path}"]
    if not _only_this_computer(url.hostname):
        return Reach(as_typed)  # the teacher has come over the network too
    if listening_on in _EVERY_INTERFACE:
        hosts = _network_addresses()
    elif _only_this_computer(listening_on):
        return Reach(
            as_typed,
            f"Nobody can join from another device: the dashboard listens on {listening_on} only. "
            "Stop it with Ctrl+C, which keeps your rounds, and run:",
            f"toolswitch --host 0.0.0.0{f' --port {url.port}' if url.port else ''}",
        )
    else:
        hosts = [f"[{listening_on}]" if ":" in str(listening_on) else str(listening_on)]
    if not hosts:
        return Reach(
            as_typed,
            "Nobody can join from another device: this computer is on no network. "
            "Connect it to the one that the students use, and reload this page.",
        )
    return Reach([f"{url.scheme}://{host}{port}{path}" for host in hosts])


def _only_this_computer(host: str | None) -> bool:
    try:
        address = ip_address(host or "")
    except ValueError:
        return host is None or host.split(".")[-1] == "localhost"
    return address.is_loopback or address.is_unspecified


def _network_addresses() -> list[str]:
    running = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        (name.lower().startswith(_VIRTUAL), ip_address(each.address).is_link_local, each.address)
        for name, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if name in running
        and each.family == socket.AF_INET
        and not _only_this_computer(each.address)
    ]
    return [address for *_, address in sorted(found, key=lambda each: each[:2])]
