{{ spillover.failed_check('non_finite_rewards') }}
