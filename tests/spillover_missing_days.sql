{{ spillover.failed_check('missing_days') }}
