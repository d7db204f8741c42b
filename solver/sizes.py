"""The largest input that is accepted."""

MAX_ITEMS = 5_000
MAX_ROWS = 200_000  # of a table, before those to keep are picked
MAX_CRITERIA = 20
MAX_COLUMNS = 500
MAX_FILE_BYTES = 100 * 1024 * 1024
MAX_WAYS = 25_000  # of funding the projects, in all
MAX_SCENARIOS = 50
