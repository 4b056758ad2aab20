{{ spillover.failed_check('split_sessions') }}
