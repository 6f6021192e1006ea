"""Lets `python -m dashboard.cli` stand in for `turnout`."""

import sys

from dashboard.cli import main

sys.exit(main())
