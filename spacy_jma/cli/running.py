"""How every command starts and ends: one line for a mistake, silence for an interruption."""

from __future__ import annotations

import contextlib
import io
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

from jma_core import JmaError, JmaWarning

from .flags import UsageError
from .windows import is_closed_pipe

if TYPE_CHECKING:
    import typer

# What a shell reports for a program that SIGINT or SIGPIPE ended.
_INTERRUPTED = 130
_PIPE_CLOSED = 141


def make_app(**settings: Any) -> typer.Typer:
    import typer

    return typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
        **settings,
    )


def run(app: typer.Typer, program: str, arguments: Sequence[str] | None) -> NoReturn:
    import typer

    def invoke() -> None:
        command = typer.main.get_command(app)
        given = list(sys.argv[1:] if arguments is None else arguments)
        try:
            with command.make_context(program, given) as context:
                command.invoke(context)
        except typer.Exit as request:
            sys.exit(request.exit_code)
        except typer.Abort:
            sys.exit(_INTERRUPTED)

    run_guarded(program, invoke)


def run_guarded(program: str, work: Callable[[], None], command: str = "") -> NoReturn:
    """`command` is what a UsageError tells the user to ask for help."""
    _write_utf8()
    status: Any = 0
    try:
        with _one_line_warnings(program):
            work()
            sys.stdout.flush()
    except SystemExit as request:
        status = request.code
    except KeyboardInterrupt:
        status = _INTERRUPTED
    except UsageError as error:
        _fail(program, f"{error} See `{command or program} --help`.")
        status = 2
    except JmaError as error:
        status = _fail(program, str(error))
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        cause = f"{place}{error.strerror or error}."
        status = _PIPE_CLOSED if is_closed_pipe(error) else _fail(program, cause)
    except MemoryError:
        status = _fail(program, "Out of memory. Try a smaller input.")
    except Exception as error:
        # Typer's versions keep the class of their usage errors in different places.
        if not hasattr(error, "format_message"):
            raise
        status = _report_usage(program, error)
    _flush_or_drop_output()
    sys.exit(status)


def _report_usage(program: str, error: Any) -> int:
    if type(error).__name__ == "NoArgsIsHelpError":
        error.show()
    else:
        context = getattr(error, "ctx", None)
        hint = f" See `{context.command_path} --help`." if context else ""
        message = error.format_message()
        _fail(program, message + ("" if message.endswith((".", "?", ")")) else ".") + hint)
    return error.exit_code


def _fail(program: str, message: str) -> int:
    _say(f"{program}: error: {message}")
    return 1


def _say(message: str) -> None:
    print(" ".join(line.strip() for line in message.splitlines()), file=sys.stderr)


def _write_utf8() -> None:
    """Redirected output is UTF-8 with LF, whatever the system and its locale."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def _flush_or_drop_output() -> None:
    try:
        sys.stdout.flush()
    except OSError:
        # Otherwise Python tries again as it exits, and prints the failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextlib.contextmanager
def _one_line_warnings(program: str) -> Iterator[None]:
    with warnings.catch_warnings():
        show_others = warnings.showwarning

        def show(message: Any, category: type[Warning], *place: Any, **more: Any) -> None:
            if issubclass(category, JmaWarning):
                _say(f"{program}: warning: {message}")
            else:
                show_others(message, category, *place, **more)

        warnings.showwarning = show
        yield
