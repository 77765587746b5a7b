"""How visitors share one machine: the scheduler, the caches, the extra routes and the housekeeping."""
