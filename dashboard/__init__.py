"""The Turnout application: the dashboard and the `turnout` command. It has no Python API."""
