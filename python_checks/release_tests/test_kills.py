from python_checks.scenarios.kills import kills_leave_whole_results


def test_killed_runs_leave_whole_results(warehouse):
    kills_leave_whole_results(warehouse)
