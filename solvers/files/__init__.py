"""Cases from files: folders of CSV tables, zips of them, and workbooks."""

from solvers.files.loading import bundled_cases, load_case

__all__ = ["bundled_cases", "load_case"]
