{{ spillover.failed_check('rows_left_out') }}
