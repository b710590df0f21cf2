"""Limits on what is read. Each lies far above real use and turns a runaway file into a quick refusal."""

MEGABYTE = 1_000_000

PARAMETER_FILE_BYTES = 10 * MEGABYTE
FILE_BYTES = 50 * MEGABYTE
UNPACKED_WORKBOOK_BYTES = 100 * MEGABYTE
NESTING = 32
# Counted with every YAML alias written out.
VALUES = 500_000
ROWS = 100_000
COLUMNS = 500
CELLS = 1_000_000
LINES = 2_000_000
LINE_CHARACTERS = 1_000_000
SECTIONS = 20_000
REFERENCE_DEPTH = 5
FAULTS_SHOWN = 100
