{{ spillover.failed_check('changed_inputs') }}
