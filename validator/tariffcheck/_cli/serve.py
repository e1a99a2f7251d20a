"""`tariffcheck serve`."""

from __future__ import annotations

import os
import signal
import sys
import tempfile

import click

from tariffcheck._cli import console, options
from tariffcheck._errors import TariffcheckError
from tariffcheck._run.run import Options, make_checker

_LOOPBACK, _USUAL_PORT, _THREADS = "127.0.0.1", 8765, 16


@click.command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    help=f"By default {_USUAL_PORT}, or any free one if that is taken.",
)
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@options.config_option
@options.map_option
def serve(port: int | None, no_browser: bool, config: str | None, map: str | None) -> None:
    """Open a page on this computer, to check files without a terminal."""
    import webbrowser

    from waitress.server import create_server

    from tariffcheck._run.opening import is_map_file
    from tariffcheck._run.registry import installed
    from tariffcheck._serve.app import MOST_BYTES, Settings, make_app

    make_checker(Options(config, map=map))
    map = os.path.abspath(map) if map and is_map_file(map, installed()) else map
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with tempfile.TemporaryDirectory(prefix="tariffcheck-", ignore_cleanup_errors=True) as root:
        app = make_app(Settings(root, config and os.path.abspath(config), map))
        for wanted in (_USUAL_PORT, 0) if port is None else (port,):
            try:
                server = create_server(
                    app,
                    host=_LOOPBACK,
                    port=wanted,
                    threads=_THREADS,
                    max_request_body_size=MOST_BYTES,
                )
                break
            except OSError as error:
                cause = f"Cannot listen on port {wanted}: {error.strerror}. Try another --port."
        else:
            raise TariffcheckError(cause)
        address = f"http://{_LOOPBACK}:{getattr(server, 'effective_port', port)}/"
        console.show(f"The page is at {address}\nPress Ctrl-C to stop.\n")
        if not no_browser:
            import threading

            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()
