{{ spillover.failed_check('joined_when_swapped') }}
