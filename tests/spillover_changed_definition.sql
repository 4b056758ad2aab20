{{ spillover.failed_check('changed_definition') }}
