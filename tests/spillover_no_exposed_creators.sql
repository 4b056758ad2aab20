{{ spillover.failed_check('no_exposed_creators') }}
