"""Times `jma analyze -O wakati` beside `mecab -Owakati`, as whole processes on a large file.

Usage: python benchmarks/command_line.py TEXT_FILE [--megabytes 100] [--dictionary ipadic]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import zlib
from pathlib import Path

from jma_core.base.text_files import read_blocks
from jma_core.dictionary.system import open_dictionary


def run(command: list[str], output: Path) -> tuple[float, float, int]:
    """Returns wall seconds, peak resident megabytes and the output's checksum."""
    with open(output, "wb") as file:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=file)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{command[0]} failed.")
    checksum = 0
    with open(output, "rb") as file:
        while chunk := file.read(1 << 20):
            checksum = zlib.crc32(chunk, checksum)
    return seconds, usage.ru_maxrss / 1024, checksum


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text_file")
    parser.add_argument("--megabytes", type=float, default=100)
    parser.add_argument("--dictionary", default="ipadic")
    options = parser.parse_args()
    folder = str(open_dictionary(options.dictionary).folder)
    ours = [sys.executable, "-m", "spacy_jma.cli", "analyze", "-d", options.dictionary, "-Owakati"]
    commands = {
        "mecab": ["mecab", "-r", os.devnull, "-d", folder, "-Owakati"],
        "jma --mode mecab": [*ours, "--mode", "mecab"],
        "jma --mode mecab -j 1": [*ours, "--mode", "mecab", "-j", "1"],
        "jma": ours,
    }
    with tempfile.TemporaryDirectory() as scratch:
        source, small, output = (Path(scratch, name) for name in ("large", "small", "output"))
        sample = "".join(read_blocks(options.text_file)).encode()
        small.write_bytes(sample)
        with open(source, "wb") as file:
            while file.tell() < options.megabytes * 1e6:
                file.write(sample)
        print(f"{source.stat().st_size / 1e6:.0f} MB, {options.dictionary}")
        results = {}
        for name, command in commands.items():
            run([*command, str(small)], output)  # Fills the caches.
            seconds, megabytes, checksum = results[name] = run([*command, str(source)], output)
            peer_seconds, _, peer_checksum = results["mecab"]
            print(
                f"{name:22}{seconds:7.2f} s{peer_seconds / seconds:6.1f}x{megabytes:6.0f} MB  "
                f"{'the same output' if checksum == peer_checksum else 'other output'}"
            )


if __name__ == "__main__":
    main()
