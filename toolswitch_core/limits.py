"""How large a problem may be. docs/limits.md explains each figure."""

MAX_TOOL_SIZE = 1_000
MAX_CAPACITY = 100_000_000
MAX_TOOLS = 20_000
MAX_REQUESTS = 50_000_000
MAX_WINDOW = 1_000_000_000
MAX_SEED = 2**53 - 1  # the largest whole number that a browser holds exactly
MAX_TIME_LIMIT = 86_400

MAX_GENERATED_TOOLS = 2_000
MAX_GENERATED_REQUESTS = 3_000_000  # over all replications
MAX_GENERATED_DRAWS = 2_000_000  # tools x phases x replications
MAX_REPLICATIONS = 1_000
MAX_PHASES = 50
MAX_PHASE_CELLS = 2_000  # keeps a link short enough for browsers and servers
MAX_SWEEP_POINTS = 200
MAX_PAGE_SECONDS = 60  # estimated work of one study on the dashboard
MAX_PAGE_PROOF_SECONDS = 900

MAX_FILE_REQUESTS = 3_000_000
MAX_FILE_BYTES = 256 * 2**20
MAX_UNPACKED_BYTES = 512 * 2**20

MAX_ROUNDS = 50  # class rounds stored at one time
MAX_PLAYERS = 200  # in one round
MAX_NAME_LENGTH = 24
MAX_ROUND_CALLS = 2_000  # tools asked for, over all the jobs of a round
ROUND_DAYS = 30  # from its start until it is deleted

MAX_VARIANTS = 200  # in one set of homework
MAX_SHEET_PERIODS = 60
MAX_SHEET_TOOLS = 12  # to choose from at one decision
MAX_SHEET_SETS = 100  # to score at one decision
