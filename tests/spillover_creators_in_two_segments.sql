{{ spillover.failed_check('creators_in_two_segments') }}
