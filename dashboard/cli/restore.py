"""`turnout restore`."""

from argparse import Namespace

from dashboard.store.backup import restore
from dashboard.store.database import usual_folder


def run(arguments: Namespace) -> None:
    folder = (arguments.data_dir or usual_folder()).expanduser()
    done = restore(arguments.file.expanduser(), folder, may_replace=arguments.replace)
    made = f"{done.made_at.astimezone():%Y-%m-%d %H:%M}"
    print(f"Restored {done.contents} to {folder}, as backed up on {made}.")
    if done.kept_in:
        print("It had to:", *done.changes, sep="\n  ")
        print(f"What was there before is kept in {done.kept_in}, which is a backup too.")
    print("Reload any page that has Turnout open.")
