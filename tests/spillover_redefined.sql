{{ spillover.failed_check('redefined') }}
