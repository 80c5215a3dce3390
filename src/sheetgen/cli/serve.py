"""`sheetgen serve`: the page, for this machine's browser or for phones too."""

import argparse
from typing import TYPE_CHECKING

from sheetgen.cli.console import report
from sheetgen.errors import SheetgenError

if TYPE_CHECKING:
    from sheetgen.web.server import Addresses

DEFAULT_PORT = 8440


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=int,
        default=DEFAULT_PORT,
        metavar="N",
        help=f"default: {DEFAULT_PORT}; 0 is any free one",
    )
    parser.add_argument(
        "--lan",
        action="store_true",
        help="let phones on this network in, by HTTPS and a QR code with a secret",
    )
    parser.add_argument(
        "--serial", metavar="PORT", help="offer the board on this port; USB ports are found anyway"
    )


def announce(addresses: "Addresses") -> None:
    print(f"Open {addresses.local}")
    if addresses.lan:
        import segno

        print("\nOn a phone on the same network, scan this:")
        segno.make(addresses.lan[0], micro=False).terminal(compact=True)
        print(*addresses.lan, sep="\n")
    elif addresses.fingerprint:
        report("warning: this machine is on no network, so no phone can reach it; connect it and start again")
    if addresses.fingerprint:
        print("\nA browser will warn of the certificate, which sheetgen signed itself. Its SHA-256 is")
        print(addresses.fingerprint)
    print("Ctrl-C stops.", flush=True)


def run(args: argparse.Namespace) -> int:
    from sheetgen.home import data_home
    from sheetgen.web.server import serve

    if not 0 <= args.port <= 65535:
        raise SheetgenError(f"there is no port {args.port}; give one from 1 to 65535")
    serve(data_home(), args.port, args.lan, args.serial, announce)
    return 0
