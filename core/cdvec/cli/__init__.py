"""The command line. Each subcommand is a module with `configure(parser)` and `run(args)`."""

import argparse
import atexit
import codecs
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import cdvec
from cdvec.model.errors import CdvecError

COMMANDS = {
    "info": "list a file's channels",
    "analyse": "find which signal drives which",
    "beats": "find the heartbeats, and write their intervals",
    "tune": "advise a segment length L",
    "sweep": "show how the indices follow a setting",
    "simulate": "write a test system whose coupling is known",
    "batch": "analyse a study, a folder or many files",
    "doctor": "check and time the engines",
}
ALIASES = {"analyze": "analyse"}
BAD_INPUT = 2
INTERRUPTED = 130
_PLAIN = "cdvec-plain"
_PLAIN_SIGNS = {"−": "-", "–": "-", "“": '"', "”": '"', "→": "->", "≤": "<=", "×": "x", "µ": "u"}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise CdvecError(f"{message}. See “{self.prog} --help”.")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    # Otherwise Python searches all the libraries' objects for garbage on its way out.
    atexit.register(gc.freeze)
    codecs.register_error(_PLAIN, _in_plain_letters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_PLAIN)
    try:
        args = _parser(arguments[0] if arguments else "").parse_args(arguments)
        return int(args.run(args) or 0)
    except CdvecError as error:
        return refuse(str(error))
    except MemoryError:
        return refuse("Memory ran out. Analyse a shorter stretch, or raise the decimation.")
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as with `| head`; Python would complain again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        place = f" ({error.filename})" if error.filename else ""
        return refuse(f"{error.strerror or error}{place}. Check the path and the free disk space.")


def refuse(message: str) -> int:
    print(f"cdvec: {message}", file=sys.stderr)
    return BAD_INPUT


def _in_plain_letters(error: UnicodeError) -> tuple[str, int]:
    """Spell signs such as a minus or an arrow in ASCII, for a console that cannot show them."""
    assert isinstance(error, UnicodeEncodeError)
    signs = error.object[error.start : error.end]
    return "".join(_PLAIN_SIGNS.get(sign, "?") for sign in signs), error.end


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="cdvec",
        description="Which signal drives which. Alone, or with a file, cdvec opens its window.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"cdvec {cdvec.__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        aliases = [alias for alias, target in ALIASES.items() if target == name]
        subparser = subparsers.add_parser(
            name, aliases=aliases, help=summary, description=summary, allow_abbrev=False
        )
        if ALIASES.get(chosen, chosen) == name:
            command = import_module(f"cdvec.cli.{name}")
            command.configure(subparser)
            subparser.set_defaults(run=command.run)
    return parser
