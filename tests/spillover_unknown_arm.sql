{{ spillover.failed_check('unknown_arm') }}
