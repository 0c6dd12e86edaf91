"""Why a reading is set aside. A fault code is an index into ``REASONS``, and 0 means valid."""

REASONS = ("", "spike", "false_zero", "stuck", "doubled_hour", "impossible")
SPIKE, FALSE_ZERO, STUCK, DOUBLED_HOUR, IMPOSSIBLE = range(1, len(REASONS))
