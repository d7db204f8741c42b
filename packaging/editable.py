"""A build hook that lets a checkout run from a folder with any letters in its name.

An editable install names the checkout in a .pth file, which is written as UTF-8 but which Python 3.11 reads in the
system's code page. This rewrites it in ASCII.
"""

import base64
import hashlib
import re
import zipfile
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AsciiPath(BuildHookInterface):
    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if version != "editable" or self.root.isascii():
            return
        with zipfile.ZipFile(artifact_path) as wheel:
            files = {name: wheel.read(name) for name in wheel.namelist()}
        (pth,) = (name for name in files if name.endswith(".pth"))
        (record,) = (name for name in files if name.endswith("/RECORD"))
        files[pth] = f"import sys; sys.path.append({self.root!a})\n".encode()
        digest = base64.urlsafe_b64encode(hashlib.sha256(files[pth]).digest()).decode().rstrip("=")
        entry = f"{pth},sha256={digest},{len(files[pth])}"
        files[record] = re.sub(rf"(?m)^{re.escape(pth)},.*$", entry, files[record].decode()).encode()
        with zipfile.ZipFile(artifact_path, "w") as wheel:
            for name, content in files.items():
                wheel.writestr(name, content)
