"""`turnout backup`."""

from argparse import Namespace

from dashboard.store.backup import back_up
from dashboard.store.database import usual_folder


def run(arguments: Namespace) -> None:
    folder = (arguments.data_dir or usual_folder()).expanduser()
    contents = back_up(folder, arguments.file.expanduser())
    print(f"Backed up {contents} from {folder} to {arguments.file}.")
