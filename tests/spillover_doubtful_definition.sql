{{ spillover.failed_check('doubtful_definition') }}
