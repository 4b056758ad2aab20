"""The harness's Warehouse on engines other than DuckDB, each started on this machine."""
