import milkrun

STOPS = "select week, route_id, sequence, dealer_id, leg_km from stops order by all"


def query(project, sql, **overrides):
    with milkrun.connect(project, set=overrides) as connection:
        return connection.execute(sql).fetchall()


def current_runs(project, **overrides):
    return dict(query(project, "select week, run_id from runs", **overrides))
