"""What the workspaces share: the map, the theme, tables, sliders."""
