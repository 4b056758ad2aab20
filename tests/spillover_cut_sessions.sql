{{ spillover.failed_check('cut_sessions') }}
