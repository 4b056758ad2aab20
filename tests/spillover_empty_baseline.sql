{{ spillover.failed_check('empty_baseline') }}
