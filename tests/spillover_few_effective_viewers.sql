{{ spillover.failed_check('few_effective_viewers') }}
