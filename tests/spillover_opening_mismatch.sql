{{ spillover.failed_check('opening_mismatch') }}
