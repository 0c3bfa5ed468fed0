"""How the commands behave as processes."""

import signal
import subprocess
import sys
import threading
import warnings

import pytest
from cli_runner import jma, run

from jma_core import JmaWarning
from spacy_jma.cli import commands
from spacy_jma.cli import running as _running

JMA = [sys.executable, "-m", "spacy_jma.cli", "analyze", "--mode", "mecab"]
JMA_RUN = [sys.executable, "-c", "from spacy_jma.cli.ijma import run_main; run_main()", "--string"]
COMMANDS = [[*JMA, "-O", "wakati"], [*JMA, "-O", "yomi"], [*JMA_RUN, "--dict", "unidic"]]

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


@pytest.fixture
def start(analyzer_for):
    analyzer_for(mode="mecab")  # Converts the dictionary, which would print a notice.
    started = []

    def start(command, stdin=subprocess.PIPE):
        process = subprocess.Popen(
            command,
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            # A test run in the background would hand down an ignored Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        watchdog = threading.Timer(60, process.kill)
        watchdog.start()
        started.append((process, watchdog))
        return process

    yield start
    for process, watchdog in started:
        watchdog.cancel()
        with process:
            process.kill()


@posix_only
@pytest.mark.parametrize("command", COMMANDS)
def test_a_pipe_is_answered_at_once_and_ctrl_c_is_quiet(start, command):
    process = start(command)
    for word in ("ネコ", "イヌ"):
        process.stdin.write(f"{word}\n".encode())
        process.stdin.flush()
        assert process.stdout.readline().decode().startswith(word)
    process.send_signal(signal.SIGINT)
    assert (process.wait(), process.stderr.read()) == (130, b"")


@posix_only
@pytest.mark.parametrize("command", COMMANDS)
def test_a_closed_pipe_is_quiet(start, command, tmp_path):
    (tmp_path / "text").write_bytes("猫が鳴いた。\n".encode() * 50_000)
    with open(tmp_path / "text", "rb") as text:
        process = start(command, text)
    process.stdout.readline()
    process.stdout.close()
    assert (process.wait(), process.stderr.read()) == (141, b"")


def test_a_warning_is_one_line():
    app = _running.make_app()

    @app.command()
    def doubt():
        warnings.warn("Something\nis odd.", JmaWarning, stacklevel=1)

    result = run(lambda arguments: _running.run(app, "jma", arguments))
    assert result == (0, "", "jma: warning: Something is odd.\n")


def test_the_typer_app_runs_the_commands_that_read_their_own_flags():
    from spacy_jma.cli import app

    result = run(lambda given: _running.run(app, "jma", given), "analyze", "-Owakati", "-t", "-猫")
    assert result == (0, "- 猫 \n", "")


def test_help_lists_every_command():
    listed = jma("--help").out.split()
    assert {*commands._Jma.members, "train", "evaluate"} < set(listed)
    assert jma("--version").out.startswith("spacy-jma ")


@pytest.mark.parametrize(
    "words",
    [[name] for name in commands._Jma.members]
    + [["train", name] for name in commands._Train.members]
    + [["evaluate", name] for name in commands._Evaluate.members],
    ids=" ".join,
)
def test_every_command_loads(words):
    result = jma(*words, "--help")
    assert result.status == 0
    assert result.out.startswith(f"Usage: jma {' '.join(words)} ")
