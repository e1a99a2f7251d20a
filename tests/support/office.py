"""LibreOffice, as another program that saves and recalculates spreadsheets."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from support import needs

SOFFICE = shutil.which("soffice")
needs_office = needs(SOFFICE, "LibreOffice")
_PROFILE = tempfile.TemporaryDirectory()
_KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(2**30), "MALLOC_MMAP_THRESHOLD_": str(2**25)}
"""It would spend a fifth of its time on handing memory back and asking for it again."""


def converted(paths, ending, folder, *options):
    """The files as LibreOffice saves them in another format, in a folder of that name."""
    profile = f"-env:UserInstallation={Path(_PROFILE.name).as_uri()}"
    command = [SOFFICE, profile, "--headless", *options, "--convert-to", ending]
    command += ["--outdir", folder / ending, *paths]
    subprocess.run(command, env=os.environ | _KEEP_MEMORY, check=True, capture_output=True)
    return [folder / ending / f"{path.stem}.{ending}" for path in paths]
