{{ spillover.failed_check('sample_ratio_mismatch') }}
