{{ spillover.failed_check('invalid_design') }}
