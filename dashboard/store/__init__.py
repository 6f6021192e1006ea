"""Where the dashboard finds its cases."""
