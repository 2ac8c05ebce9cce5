"""`promote`, `mirror` and `prune`."""

from milkrun._cli.stored import Stored
from milkrun._cli.text import say
from tasks.common.errors import InputError, MirrorError
from tasks.common.weeks import describe_weeks, resolve_week
from tasks.common.wording import counted


def promote_run(stored: Stored, run_id: str) -> None:
    chosen = stored.warehouse.promote(run_id)
    say(f"The current plan of {chosen.week} is now {chosen.run_id}.")
    if stored.settings.mirror:
        from tasks.run.outcome import refresh_mirror

        if fault := refresh_mirror(stored.settings, stored.warehouse):
            raise MirrorError(fault)


def catch_up_mirror(stored: Stored, *, force: bool) -> None:
    from tasks.mirror import update_mirror

    if not stored.settings.mirror:
        raise InputError("The project has no mirror. Add a [mirror] table with the url of a database.")
    weeks = update_mirror(stored.warehouse, stored.settings.mirror, force=force)
    say(f"The mirror is up to date. Written: {describe_weeks(weeks)}.")


def prune_warehouse(stored: Stored, before: str, *, dry_run: bool) -> None:
    from tasks.warehouse.prune import prune

    week = resolve_week(before, stored.settings.timezone)
    pruned = prune(stored.warehouse, week, dry_run=dry_run)
    runs, networks = counted(len(pruned.run_ids), "run"), counted(len(pruned.network_ids), "network")
    verb, size = "Would delete" if dry_run else "Deleted", f"{pruned.byte_count / 1e6:,.1f} MB"
    say(*pruned.run_ids, f"{verb} {runs} from before {week}, and {networks}: {size}.")
