{{ spillover.failed_check('duplicates') }}
