"""Times `jma dict compile` beside mecab-dict-index on Debian's sources, as whole processes.

python benchmarks/compile_dictionary.py
"""

import statistics
import subprocess
import tempfile
import time

INDEXER = "/usr/lib/mecab/mecab-dict-index"
SOURCES = {"/usr/share/mecab/dic/ipadic": "euc-jp", "/usr/share/mecab/dic/juman": "utf-8"}
N_ROUNDS = 5


def seconds(*command):
    """The folder to write is the last argument."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run([*command, folder], check=True, capture_output=True)
        return time.perf_counter() - start


def main():
    for source, charset in SOURCES.items():
        rounds = [
            (
                seconds("jma", "dict", "compile", source),
                seconds(INDEXER, "-d", source, "-f", charset, "-t", "utf-8", "-o"),
            )
            for _ in range(N_ROUNDS)
        ]
        ours, theirs = map(statistics.median, zip(*rounds, strict=True))
        print(f"{source}: {ours:.2f} s, mecab-dict-index {theirs:.2f} s, ratio {ours / theirs:.2f}")


if __name__ == "__main__":
    main()
