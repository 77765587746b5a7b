"""What the pages share: settings, figures, the player, the work queue and the `sss` command."""
