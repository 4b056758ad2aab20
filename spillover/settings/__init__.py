"""First step: the flags and the config file, as the settings of the dbt package."""
