"""The subcommands of `sss`. Each has `add_arguments` and `run`."""
