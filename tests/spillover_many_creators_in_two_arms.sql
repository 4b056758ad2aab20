{{ spillover.failed_check('many_creators_in_two_arms') }}
