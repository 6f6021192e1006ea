"""Each command's flags, in a module of the command's name with a function `declare`.

They are kept apart from the code that runs a command, so that `--help` imports no solver.
"""
