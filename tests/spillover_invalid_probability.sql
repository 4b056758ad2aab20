{{ spillover.failed_check('invalid_probability') }}
