{{ spillover.failed_check('exposed_creator_mismatch') }}
