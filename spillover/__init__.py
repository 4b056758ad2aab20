"""The spillover command. Every estimate is computed by the dbt package."""
