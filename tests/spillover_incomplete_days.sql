{{ spillover.failed_check('incomplete_days') }}
