"""The command line's grammar. It imports nothing heavy, so that `--help` answers at once."""

from argparse import Action, ArgumentParser, Namespace
from collections.abc import Sequence
from importlib import import_module

# Each command's module. That in `flags` declares it, and that in this package runs it.
_COMMANDS = {
    "serve": "serve",
    "repath": "repath",
    "adjust": "adjust",
    "insert": "insert",
    "yard": "yard",
    "forecast": "forecast",
    "holiday": "holiday",
    "brief": "brief",
    "scan": "scan",
    "book": "book",
    "check": "check",
    "import": "convert",
    "journeys": "journeys",
    "backup": "backup",
    "restore": "restore",
}


class _PrintVersion(Action):
    """Looks the version up only when it is asked for, unlike argparse's own action."""

    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"turnout {version('turnout')}")
        parser.exit()


def parse(argv: Sequence[str]) -> Namespace:
    parser = ArgumentParser(
        prog="turnout",
        description="Close a railway segment and see how the trains should be repathed.",
        epilog="With no command, turnout opens the dashboard.",
    )
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help="print the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, module in _COMMANDS.items():
        flags = import_module(f"dashboard.cli.flags.{module}")
        command = commands.add_parser(name, help=flags.SUMMARY, description=flags.SUMMARY)
        command.set_defaults(module=module)
        flags.declare(command)
    if not argv or (argv[0].startswith("-") and argv[0] not in ("-h", "--help", "--version")):
        argv = ["serve", *argv]
    return parser.parse_args(argv)
