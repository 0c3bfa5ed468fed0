"""Runs import-linter. It reads no Cython, so it gets a copy with their imports as Python."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
IMPORT = re.compile(r"^\s*from (\.*[\w.]*) c?import (\([^)]*\)|.*)", re.MULTILINE)

with tempfile.TemporaryDirectory() as folder:
    for path in (path for name in ("jma_core", "spacy_jma") for path in (ROOT / name).rglob("*")):
        copy = Path(folder, path.relative_to(ROOT)).with_suffix(".py")
        copy.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".py":
            shutil.copy(path, copy)
        elif path.suffix in (".pyx", ".pxd"):
            with copy.open("a", encoding="utf-8") as file:
                for module, names in IMPORT.findall(path.read_text("utf-8")):
                    file.write(f"from {module} import {names}\n")
    command = ["lint-imports", "--no-cache", ROOT / "pyproject.toml"]
    sys.exit(subprocess.call(command, cwd=folder))
