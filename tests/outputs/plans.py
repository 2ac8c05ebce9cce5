"""The names and helpers that the tests of the outputs share."""

from tests.projects import plan_directly

SAVINGS = {"solver.method": "savings"}
HOSTILE_NAMES = [
    "</script><b>",
    "=1+1",
    "O'Brien & Söhne",
    "İğdır",
    "<img src=x onerror=alert(1)>",
    "<!--<script>",
    "$$x$$ @label {{ 7 * 7 }} &amp; &P",
    "<r>&</r>",
    'a "b",\nc',
    "bell\x07",
]
HOSTILE_DEPOTS = ["=A1&B/<i>'", "Summary"]
HOSTILE_SCENARIO = "</title><b>&G"


def shown(name):
    """XML and HTML cannot hold a control character, and show its picture."""
    return name.replace("\x07", "␇")


def write(writer, planned, out, **options):
    writer(planned.warehouse, planned.result.run_id, out, **options)
    return out


def plan_with_savings(project, week=None, **options):
    return plan_directly(project, week, set=SAVINGS, **options)
