spillover:
  target: duckdb
  outputs:
    duckdb:
      type: duckdb
      path: "{{ env_var('SPILLOVER_DUCKDB', 'spillover.duckdb') }}"
