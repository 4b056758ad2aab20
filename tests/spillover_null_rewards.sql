{{ spillover.failed_check('null_rewards') }}
