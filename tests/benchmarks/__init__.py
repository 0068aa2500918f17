"""Benchmarks, as ratios within one run: `python -m tests.benchmarks [SECTION ...]`.

A section is a module here whose name has no leading underscore. Its `run()` prints Markdown.
"""
