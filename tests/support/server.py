"""`tariffcheck serve` in a process of its own, and requests to it."""

import http.client
import os
import re
import subprocess
import sys
from contextlib import closing, contextmanager


@contextmanager
def serving(*options, temporary, program=(sys.executable, "-m", "tariffcheck")):
    command = [*program, "serve", "--port", "0", "--no-browser", *map(str, options)]
    environment = os.environ | {"TMPDIR": str(temporary)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            yield int(re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())[1])
        finally:
            process.terminate()


def form(files=(), **fields):
    """The body and headers of a form. A file is a part's name, a file name and its content."""
    parts = [(f'name="{name}"', value.encode()) for name, value in fields.items()]
    parts += [(f'name="{part}"; filename="{name}"', content) for part, name, content in files]
    body = b"".join(
        f"--cut\r\nContent-Disposition: form-data; {head}\r\n\r\n".encode() + content + b"\r\n"
        for head, content in parts
    )
    return body + b"--cut--\r\n", {"Content-Type": "multipart/form-data; boundary=cut"}


def ask(port, route, body=None, headers=None):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        connection.request("GET" if body is None else "POST", route, body, headers or {})
        response = connection.getresponse()
        return response.status, response.read()
