{{ spillover.failed_check('short_levels') }}
