"""Progress without a terminal."""

from milkrun._cli import progress


def test_a_log_gets_a_line_only_for_work_that_has_been_advancing_for_a_while(monkeypatch, capsys):
    lines = progress.Lines()

    def at(seconds, work, share):
        monkeypatch.setattr(progress, "monotonic", lambda: seconds)
        lines.advance(work, share)

    at(0, "Planning", 0)
    at(20, "Solving A", 0)
    lines.say("Compiling.")
    lines.say("Compiling.")
    at(50, "Solving A", 0.2)
    at(52, "Solving A", 1)
    at(55, "Solving B", 0.1)
    at(61, "Solving B", 0.5)
    at(62, "Solving B", 0.6)
    assert capsys.readouterr().err.splitlines() == ["Compiling.", "Solving B 50%"]
