{{ spillover.failed_check('high_reach') }}
