{{ spillover.failed_check('missing_activity') }}
