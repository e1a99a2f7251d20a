"""LibreOffice, as another program that saves and recalculates spreadsheets."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from support import needs

SOFFICE = shutil.which("soffice")
needs_office = needs(SOFFICE, "LibreOffice")
_PROFILE = tempfile.TemporaryDirectory()


def converted(paths, ending, folder, *options):
    """The files as LibreOffice saves them in another format, in a folder of that name."""
    profile = f"-env:UserInstallation={Path(_PROFILE.name).as_uri()}"
    command = [SOFFICE, profile, "--headless", *options, "--convert-to", ending]
    subprocess.run([*command, "--outdir", folder / ending, *paths], check=True, capture_output=True)
    return [folder / ending / f"{path.stem}.{ending}" for path in paths]
