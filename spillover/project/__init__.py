"""Third step: the dbt project that holds the results, a throw-away one or the user's own."""
