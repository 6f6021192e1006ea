"""Following an incident: issuing a plan, its order sheet, and what a late end would mean."""
