{{ spillover.failed_check('paused_days') }}
