{{ spillover.failed_check('exposure_mismatch') }}
