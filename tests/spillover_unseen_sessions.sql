{{ spillover.failed_check('unseen_sessions') }}
